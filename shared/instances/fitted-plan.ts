import type { Plan } from '../methods/problem.ts';
import type { Kind } from '../planning/kind.ts';
import { groupBy } from '../support/arrays.ts';
import { InputError } from '../support/errors.ts';
import { listed } from '../support/words.ts';
import { checkData, rowsOf } from '../tables/schema.ts';
import { checkedPlan, type Instance } from './instance.ts';

// A plan that was made for other data: last week's, or another scenario's.

/** Against this, any product or period that a plan names will pass. */
export function withoutReferents({ plan }: Kind, instance: Instance): Instance {
  const columns = Object.values(plan.tables).flatMap((table) => Object.values(table.columns));
  const referents = new Set(columns.map(({ refers }) => refers));
  return Object.fromEntries(Object.entries(instance).filter(([name]) => !referents.has(name))) as Instance;
}

export interface EarlierPlan {
  plan: object;
  /** Of its period 1, where that is known. */
  firstDay?: string;
}

export interface FittedPlan {
  plan: Plan;
  /** What was done to it, each as a phrase. */
  changes: string[];
}

/** Goes by dates where both have them, and leaves out the rows that name what the instance lacks. */
export function fittedPlan(kind: Kind, instance: Instance, { plan: raw, firstDay }: EarlierPlan): FittedPlan {
  const whole = checkData(kind.plan, raw, { schema: kind.instance, data: withoutReferents(kind, instance) }) as Plan;
  const passed = (firstDay && kind.replanning?.periodsSince?.(instance, firstDay)) || 0;
  const { plan, changes } = withoutStrangers(kind, instance, passed ? advanced(kind, whole, passed) : whole);
  if (passed) {
    const [own, theirs] = passed > 0 ? [passed + 1, 1] : [1, 1 - passed];
    changes.unshift(`it begins on ${firstDay}, so its period ${own} is period ${theirs} here`);
  }
  const isEmpty = (tables: Plan): boolean => Object.values(tables).every((rows) => rows.length === 0);
  if (isEmpty(plan) && !isEmpty(whole)) throw new InputError(`no row of it fits this instance: ${changes.join('; ')}`);
  return { plan, changes };
}

/** What is left of a plan once some periods have passed, numbered from 1 again. */
export function advanced(kind: Kind, plan: Plan, passed: number): Plan {
  return Object.fromEntries(
    Object.entries(kind.plan.tables).map(([name, { columns }]) => {
      const rows = plan[name] ?? [];
      if (!columns.period) return [name, rows];
      return [
        name,
        rows.map((row) => ({ ...row, period: Number(row.period) - passed })).filter(({ period }) => period > 0),
      ];
    }),
  );
}

function withoutStrangers(kind: Kind, instance: Instance, plan: Plan): FittedPlan {
  try {
    return { plan: checkedPlan(kind, instance, plan), changes: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const kept = { ...plan };
    const changes = [...groupBy(error.faults, ({ table = '' }) => table)].map(([table, faults]) => {
      const strangers = new Set(faults.map(({ row }) => row));
      kept[table] = rowsOf(plan, table).filter((_, row) => !strangers.has(row));
      const causes = listed([...new Set(faults.map(({ message }) => message))], 3);
      return `${strangers.size} ${strangers.size > 1 ? 'rows' : 'row'} of ${table} left out, since ${causes}`;
    });
    return { plan: kept, changes };
  }
}
