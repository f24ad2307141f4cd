import type { Plan } from '../methods/problem.ts';
import type { Kind } from '../planning/kind.ts';
import { InputError } from '../support/errors.ts';
import { advanced } from './fitted-plan.ts';
import { checkedPlan, checkInstance, checkPlan, type Instance } from './instance.ts';
import type { GivenPlan } from './read-plan.ts';

export interface Rolled {
  instance: Instance;
  /** What is left of the plan, in the new periods. */
  plan: Plan;
  notes: string[];
}

/** The instance some periods on, as if the plan was followed. */
export function rollInstance(kind: Kind, instance: Instance, given: GivenPlan, periods: number): Rolled {
  const { roll, firstDay } = kind.replanning ?? {};
  if (!roll) throw new InputError(`${kind.name} cannot be rolled on; the kind plant can`);
  if (!Number.isInteger(periods) || periods < 1 || periods > Number(instance.periods))
    throw new InputError(`the periods to roll on must be a whole number from 1 to ${instance.periods}`);
  const [start, itsStart] = [firstDay?.(instance), given.details?.firstDay];
  if (start && itsStart && start !== itsStart)
    throw new InputError(
      `the plan begins on ${itsStart} and the instance on ${start}; give the instance that it was made for`,
    );
  const plan = checkedPlan(kind, instance, given.plan);
  const { violations } = checkPlan(kind, instance, plan, given.settings);
  if (violations.length > 0)
    throw new InputError(violations.map((rule) => ({ place: 'the plan cannot be followed', message: rule })));
  const { data, notes } = roll(instance, plan, periods);
  // The notes on reading the old file say nothing of the new one.
  return { instance: checkInstance(kind, { ...data, notes: undefined }), plan: advanced(kind, plan, periods), notes };
}
