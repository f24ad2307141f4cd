import { z } from 'zod';
import { type EarlierPlan, fittedPlan } from '../instances/fitted-plan.ts';
import { checkInstance, type Instance } from '../instances/instance.ts';
import { type GivenPlan, planIn } from '../instances/read-plan.ts';
import type { Kind } from '../planning/kind.ts';
import { InputError, inFile } from '../support/errors.ts';
import { parseWith } from '../support/parse.ts';
import { keys, load } from './objects.ts';
import { type JobOptions, restartSchema, type SolveOptions } from './options.ts';
import type { Result, SavedStanding } from './record.ts';
import type { Store } from './store.ts';
import { isJobId } from './submission.ts';

/** The plan that a job begins from, as it is stored beside the instance. It may break rules. */
export interface Start extends EarlierPlan {
  kind?: string;
  freeze?: number;
}

export function startFrom({ plan, kind, details }: GivenPlan, freeze?: number): Start {
  return { plan, kind, firstDay: details?.firstDay, freeze };
}

/** A start in a file, which can be read only once the instance has been. */
export interface StartFile {
  key: string;
  freeze?: number;
}

const place = 'the start plan';

/** Takes the start out of a job's options, which must stay small. A job's id gives that job's best plan so far. */
export async function takeStart(
  store: Store,
  { start: given, freeze: periods, ...options }: SolveOptions,
): Promise<{ options: SolveOptions; start?: Start; file?: StartFile }> {
  const { start, freeze } = parseWith(z.object(restartSchema), { start: given, freeze: periods }, 'option');
  if (start === undefined) {
    if (freeze) throw new InputError([{ place: 'option freeze', message: 'this needs a plan to start from' }]);
    return { options };
  }
  if (typeof start === 'string' && !isJobId(start)) return { options, file: { key: start, freeze } };
  const earlier = await inFile(place, () => (typeof start === 'string' ? planOfJob(store, start) : planIn(start)));
  return { options, start: startFrom(earlier, freeze) };
}

async function planOfJob(store: Store, id: string): Promise<GivenPlan> {
  const record = await load<{ kind: string }>(store, keys.record(id));
  if (!record) throw new InputError(`there is no job "${id}"`);
  const saved = await load<SavedStanding>(store, keys.standing(id), () => {});
  const own = saved?.standing.best && { plan: saved.standing.best.plan, details: saved.tally.details };
  const { plan, details } = own ?? (await load<Result>(store, keys.result(id))) ?? {};
  if (!plan) throw new InputError(`job ${id} has no plan`);
  return planIn({ plan, details, kind: record.kind });
}

/** The instance that a job solves from its start: frozen as asked. */
export function anchored(
  kind: Kind,
  instance: Instance,
  start: Start | undefined,
  { settings }: Pick<JobOptions, 'settings'>,
): Promise<Instance> | Instance {
  if (!start) return instance;
  const { freeze = 0 } = start;
  const anchor = kind.replanning?.anchor;
  const refusal = (message: string): InputError => new InputError([{ place: 'option freeze', message }]);
  if (freeze > 0 && !anchor)
    throw refusal(`${kind.name} cannot keep a plan's first periods, since its tables hold no frozen lots`);
  if (freeze > Number(instance.periods)) throw refusal(`there are only ${instance.periods} periods`);
  return inFile(place, () => {
    if (start.kind && start.kind !== kind.name) throw new InputError(`it is of kind ${start.kind}, not ${kind.name}`);
    const { plan } = fittedPlan(kind, instance, start);
    if (!anchor) return instance;
    return checkInstance(kind, {
      ...instance,
      ...anchor(instance, plan, freeze, kind.settings?.parse(settings) ?? {}),
    });
  });
}
