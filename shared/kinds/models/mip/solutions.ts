import { solveModel } from '../../../model/solve.ts';
import * as tolerance from '../../../model/tolerances.ts';
import type { Kind } from '../../../planning/kind.ts';
import type { Row } from '../../../tables/schema.ts';
import { arraysOf, type LargeTables } from './arrays.ts';
import { formulationFor, modelOf } from './model.ts';
import type { MipData, MipPlan } from './schema.ts';

export const solutions: NonNullable<Kind<LargeTables>['solutions']> = {
  planOf(data, values) {
    const { variables } = arraysOf(data);
    const rows = Array.from(values, ([variable, value]) => ({ variable, value }));
    return rows.every(({ variable }) => variables.indexOf(variable) >= 0) ? { values: rows } : undefined;
  },
  valuesOf: (plan) => (plan as MipPlan).values.map(({ variable, value }) => [variable, value]),
};

/**
 * Of an LP: by how much the objective rises with a constraint's limit, and with a variable that is pushed off its bound.
 * They come from the user's own rows, which methods may have seen tightened. Zeros are left out.
 */
export function dualsOf(data: MipData, plan: MipPlan, seconds: number): Record<string, Row[]> {
  const { integer, semicontinuous, variables, constraints } = arraysOf(data);
  if (integer.includes(1) || semicontinuous.includes(1) || data.sets?.length) return {};
  const model = modelOf(data);
  const { rowDuals, reducedCosts } = solveModel(model, { seconds, near: formulationFor(model, data).encode?.(plan) });
  if (!rowDuals || !reducedCosts) return {};
  const sign = data.sense === 'maximise' ? -1 : 1;
  const listed = (numbers: Float64Array, rowOf: (line: number, value: number) => Row): Row[] => {
    const noise = tolerance.sameSum * numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return [...numbers.keys()]
      .filter((line) => Math.abs(numbers[line]) > noise)
      .map((line) => rowOf(line, Number((sign * numbers[line]).toPrecision(12))));
  };
  return {
    duals: listed(rowDuals, (row, dual) => ({ constraint: constraints.at(row), dual })),
    reducedCosts: listed(reducedCosts, (column, reducedCost) => ({ variable: variables.at(column), reducedCost })),
  };
}
