import { ModelBuilder, type Term } from '../../model/builder.ts';
import type { Model } from '../../model/model.ts';

/** The subproblem with its first columns fixed at `links`. */
export function held(model: Model, links: Float64Array): Model {
  const copy = { ...model, lower: model.lower.slice(), upper: model.upper.slice(), integer: model.integer.slice() };
  copy.lower.set(links);
  copy.upper.set(links);
  copy.integer.fill(0, 0, links.length);
  return copy;
}

/** The LP over the directions in which the model's solutions can go on for ever. */
export function recessionCone(model: Model): Model {
  const toZero = (sides: Float64Array): Float64Array => sides.map((side) => (Number.isFinite(side) ? 0 : side));
  return {
    ...model,
    offset: 0,
    integer: new Uint8Array(model.integer.length),
    lower: toZero(model.lower),
    upper: toZero(model.upper),
    rowLower: toZero(model.rowLower),
    rowUpper: toZero(model.rowUpper),
  };
}

/** The LP that minimises the sum of the rows' violations. Its duals are a Farkas ray if that sum is positive. */
export function slackLp(model: Model): Model {
  const builder = new ModelBuilder();
  for (const [column, lower] of model.lower.entries()) builder.continuous({ lower, upper: model.upper[column] });
  for (const [row, lower] of model.rowLower.entries()) {
    const terms = termsOf(model, row);
    if (lower > -Infinity) terms.push([1, builder.continuous({ cost: 1 })]);
    if (model.rowUpper[row] < Infinity) terms.push([-1, builder.continuous({ cost: 1 })]);
    builder.between(lower, terms, model.rowUpper[row]);
  }
  return builder.build();
}

export function termsOf({ rows }: Model, row: number): Term[] {
  const terms: Term[] = [];
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
    terms.push([rows.values[entry], rows.indices[entry]]);
  }
  return terms;
}
