import { isDeepStrictEqual } from 'node:util';
import { type EarlierPlan, fittedPlan } from '../../instances/fitted-plan.ts';
import { checkPlan, type Instance, problemOf } from '../../instances/instance.ts';
import type { Result } from '../../jobs/record.ts';
import type { Kind } from '../../planning/kind.ts';
import { InputError } from '../../support/errors.ts';
import type { Scenario } from './comparison.ts';

/** One scenario's plan on another's data. */
export interface Trial {
  plan: string;
  data: string;
  /** Null unless it keeps every rule there. */
  objective: number | null;
  /** The first few. */
  violations: string[];
}

const rulesKept = 5;

export function earlierPlanOf({ plan, details: { firstDay } }: Result): EarlierPlan {
  return { plan: plan ?? {}, firstDay: typeof firstDay === 'string' ? firstDay : undefined };
}

export function trialsOf(kind: Kind, scenarios: Scenario[], maySolve: boolean): { trials: Trial[]; notes: string[] } {
  const notes = new Set<string>();
  const trials = scenarios.flatMap((host) => {
    const { instance, result } = host;
    if (!instance) return [];
    if (!maySolve && problemOf(kind, instance, result.settings).evaluatesBySolving) {
      notes.add('A plan of this kind is costed by solving, so none was tried on other data here.');
      return [];
    }
    return scenarios
      .filter((guest) => guest !== host && guest.result.plan)
      .map((guest) => ({ plan: guest.name, data: host.name, ...tried(kind, instance, result, guest.result) }));
  });
  return { trials, notes: [...notes] };
}

function tried(kind: Kind, instance: Instance, { settings }: Result, guest: Result): Omit<Trial, 'plan' | 'data'> {
  try {
    const { plan } = fittedPlan(kind, instance, earlierPlanOf(guest));
    const { objective, violations } = checkPlan(kind, instance, plan, settings);
    return { objective: violations.length > 0 ? null : objective, violations: violations.slice(0, rulesKept) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { objective: null, violations: [error.faults[0].message] };
  }
}

export function haveSameData(kind: Kind, one: Scenario, other: Scenario): boolean {
  const dataOf = ({ instance, result }: Scenario): unknown[] => [
    { ...instance, notes: undefined },
    kind.settings?.parse(result.settings),
  ];
  return !!one.instance && !!other.instance && isDeepStrictEqual(dataOf(one), dataOf(other));
}
