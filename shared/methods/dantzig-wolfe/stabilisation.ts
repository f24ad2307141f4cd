import { ModelBuilder, type Term } from '../../model/builder.ts';
import { solveModel } from '../../model/solve.ts';
import { lineOf } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import { mean } from '../../support/arrays.ts';
import type { Reformulation } from './reformulation.ts';

/** Smoothing by less than this changes no column. */
const leastWeight = 1e-3;

/** Dual smoothing (Wentges 1997), with the self-adjusting weight of Pessoa et al. (2018). */
export class Smoothing {
  private weight = 0.5;

  /** The duals to price at. Each misprice moves them towards the master's, which they reach in the end. */
  between(centre: Float64Array, duals: Float64Array, misprices: number): Float64Array {
    const weight = 1 - (misprices + 1) * (1 - this.weight);
    if (weight < leastWeight || misprices > 2) return duals;
    return duals.map((dual, row) => weight * centre[row] + (1 - weight) * dual);
  }

  /** If the bound was still rising towards the master's duals, the step was too timid. */
  adjust(wasRising: boolean): void {
    this.weight = wasRising ? Math.max(0, this.weight - 0.1) : Math.min(0.95, this.weight + 0.1 * (1 - this.weight));
  }
}

/** The linking rows' duals in the LP relaxation, a first centre whose Lagrangian bound is at least the LP's. */
export function relaxationDuals(reformulation: Reformulation, seconds: number): Float64Array {
  const { linking, blocks } = reformulation;
  const copies = new Float64Array(linking.cost.length);
  for (const column of reformulation.masterVariables) copies[column] = 1;
  for (const { columns, count } of blocks) for (const column of columns) copies[column] = count;
  const times = (count: number, bound: number): number => (count === 0 ? 0 : count * bound);

  // The copies of a block add up to one variable each, in rows with that many times the room.
  const builder = new ModelBuilder();
  copies.forEach((count, column) => {
    const [lower, upper] = [times(count, linking.lower[column]), times(count, linking.upper[column])];
    builder.continuous({ cost: linking.cost[column], lower, upper });
  });
  for (const { model, columns, count } of [{ model: linking, columns: undefined, count: 1 }, ...blocks]) {
    model.rowLower.forEach((lower, row) => {
      const { indices, values } = lineOf(model.rows, row);
      const terms = Array.from(indices, (index, entry): Term => [values[entry], columns ? columns[index] : index]);
      builder.between(times(count, lower), terms, times(count, model.rowUpper[row]));
    });
  }
  const rowCount = linking.rowLower.length;
  return solveModel(builder.build(), { seconds }).rowDuals?.slice(0, rowCount) ?? new Float64Array(rowCount);
}

/** A typical size of a dual, to measure the box around the centre by. */
export function dualScale({ linking }: Reformulation, centre: Float64Array): number {
  const typical = (values: Float64Array): number =>
    mean(Array.from(values, Math.abs).filter((size) => size > tolerance.zero));
  return typical(centre) || typical(linking.cost) || 1;
}
