import { withPenalties } from '../../model/extend.ts';
import { type Model, relaxed } from '../../model/model.ts';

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
  return withPenalties({ ...relaxed(model), offset: 0, cost: new Float64Array(model.cost.length) }, 1);
}
