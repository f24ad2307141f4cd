import { ModelBuilder, type Term } from './builder.ts';
import type { Model } from './model.ts';

/** The sum of the terms is at least `least`. */
export interface Inequality {
  terms: Term[];
  least: number;
}

export function termsOf({ rows }: Model, row: number): Term[] {
  const terms: Term[] = [];
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
    terms.push([rows.values[entry], rows.indices[entry]]);
  }
  return terms;
}

export function activityOf(terms: readonly Term[], values: ArrayLike<number>): number {
  return terms.reduce((total, [coefficient, column]) => total + coefficient * values[column], 0);
}

/** A builder that starts with the model's columns, and none of its rows or tags. */
export function withColumnsOf({ offset, cost, lower, upper, integer }: Model): ModelBuilder {
  const builder = new ModelBuilder();
  builder.offset = offset;
  for (const column of cost.keys()) {
    builder[integer[column] ? 'integer' : 'continuous']({
      cost: cost[column],
      lower: lower[column],
      upper: upper[column],
    });
  }
  return builder;
}

export function withInequalities(model: Model, inequalities: readonly Inequality[]): Model {
  const builder = withColumnsOf(model);
  for (const [row, lower] of model.rowLower.entries()) builder.between(lower, termsOf(model, row), model.rowUpper[row]);
  for (const { terms, least } of inequalities) builder.atLeast(terms, least);
  return builder.build();
}

/** Lets every row be broken, at `penalty` a unit. The columns for that follow the model's own. */
export function withPenalties(model: Model, penalty: number): Model {
  const builder = withColumnsOf(model);
  for (const [row, lower] of model.rowLower.entries()) {
    const terms = termsOf(model, row);
    if (lower > -Infinity) terms.push([1, builder.continuous({ cost: penalty })]);
    if (model.rowUpper[row] < Infinity) terms.push([-1, builder.continuous({ cost: penalty })]);
    builder.between(lower, terms, model.rowUpper[row]);
  }
  return builder.build();
}
