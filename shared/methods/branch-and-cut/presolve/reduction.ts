import type { SparseVector } from '../../../model/model.ts';
import { dot } from '../../../model/sparse.ts';

/** A column that has left the model: its value is `constant` plus the terms. */
export interface Substitution {
  column: number;
  constant: number;
  terms: SparseVector;
}

/** How the columns of a smaller model stand for those of a larger one. Plain data. */
export interface Reduction {
  /** By column of the smaller model: which it was, and what one unit of it is there. */
  columns: Int32Array;
  factors: Float64Array;
  /** By column of the larger model: its value, if it was fixed. */
  held: Float64Array;
  substitutions: Substitution[];
}

/** From the last model of a chain back to the first. */
export function expand(reductions: readonly Reduction[], solution: Float64Array): Float64Array {
  return reductions.reduceRight((values, { columns, factors, held, substitutions }) => {
    const larger = held.slice();
    for (let at = 0; at < columns.length; at++) larger[columns[at]] = factors[at] * values[at];
    for (const { column, constant, terms } of substitutions.toReversed())
      larger[column] = constant + dot(terms, larger);
    return larger;
  }, solution);
}

/** From the first model to the last, in which the point need not be a solution. */
export function project(reductions: readonly Reduction[], point: Float64Array): Float64Array {
  return reductions.reduce(
    (values, { columns, factors }) => factors.map((factor, at) => values[columns[at]] / factor),
    point,
  );
}
