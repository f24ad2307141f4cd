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

export interface FittedPlan {
  plan: Plan;
  /** In words, for each table that lost rows. */
  leftOut: string[];
}

/** Leaves out the rows that name what the instance lacks. Refuses a malformed plan, and one of which nothing is left. */
export function fittedPlan(kind: Kind, instance: Instance, raw: unknown): FittedPlan {
  const plan = checkData(kind.plan, raw, { schema: kind.instance, data: withoutReferents(kind, instance) }) as Plan;
  try {
    return { plan: checkedPlan(kind, instance, plan), leftOut: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const leftOut = [...groupBy(error.faults, ({ table = '' }) => table)].map(([table, faults]) => {
      const strangers = new Set(faults.map(({ row }) => row));
      plan[table] = rowsOf(plan, table).filter((_, row) => !strangers.has(row));
      const causes = listed([...new Set(faults.map(({ message }) => message))], 3);
      return `${strangers.size} ${strangers.size > 1 ? 'rows' : 'row'} of ${table} left out, since ${causes}`;
    });
    if (Object.values(plan).some((rows) => rows.length > 0)) return { plan, leftOut };
    throw new InputError(`no row of the plan fits this instance: ${error.faults[0].message}`);
  }
}
