import type { Model } from './model.ts';
import { type Magnitudes, magnitudesOf, type Scaling, scaled } from './scaling.ts';
import { tightened } from './tightening.ts';

// All sizes here are powers of two.

type Range = [least: number, most: number];

/** What is left as it is. */
export interface Comfort {
  /** A model whose numbers lie within these needs no closer look. */
  plain: { entries: Range; limits: Range; costs: Range };
  magnitudes: Range;
  /** Of what a cheap column adds to the objective. */
  leastCost: number;
  /** Faint entries are not taken for noise. */
  isLiteral?: boolean;
}

/** For a user's own model, whose plans are checked to absolute tolerances. */
export const narrowComfort: Comfort = {
  plain: { entries: [-2, 6], limits: [-1, 16], costs: [-2, 18] },
  magnitudes: [-4, 20],
  leastCost: -4,
};
/** For a model that we have built, from data that is in ordinary units already. */
export const wideComfort: Comfort = {
  plain: { entries: [-13, 17], limits: [-13, 27], costs: [-15, 24] },
  magnitudes: [-9, 23],
  leastCost: -13,
};
/** For a second look, which takes every number at its word. */
export const literalComfort: Comfort = { ...wideComfort, magnitudes: [0, 0], isLiteral: true };

/** Where scaled values come to lie: well clear of the absolute tolerances. */
const aim = 5;
/** Magnitudes this close to the usual one share its unit. That keeps the 1s of a network, on which the simplex is quickest. */
const alike = 7;
const mostCost = 24;
/** An integer that is off by HiGHS's tolerance then moves its row by a tenth. */
const bigEntry = 17;
/** Or by a whole step of a row of whole numbers. */
const bigStep = 20;
/** Beside the others of its row, such a term is within HiGHS's tolerance. */
const smallEntry = -24;
const bigCost = 23;

/** Numbers that neither scaling nor tightening could bring together. A `row` is missing for the objective. */
export interface Doubt {
  row?: number;
  column: number;
}

export interface Conditioned {
  /** With the same columns and rows, in the same order. */
  model: Model;
  scaling?: Scaling;
  doubt?: Doubt;
}

/** A quick look, which spares ordinary models the fitting of magnitudes. */
function looksPlain(
  { rows, rowLower, rowUpper, lower, upper, cost, implications }: Model,
  { plain }: Comfort,
): boolean {
  const areWithin = (numbers: Float64Array, range: Range): boolean => {
    const [least, most] = range.map((power) => 2 ** power);
    for (let at = 0; at < numbers.length; at++) {
      const size = Math.abs(numbers[at]);
      if ((size > 0 && size < least) || (size > most && size < Infinity)) return false;
    }
    return true;
  };
  return (
    !implications?.length &&
    areWithin(rows.values, plain.entries) &&
    areWithin(cost, plain.costs) &&
    [rowLower, rowUpper].every((limits) => areWithin(limits, plain.limits)) &&
    [lower, upper].every((bounds) => areWithin(bounds, [plain.limits[0], Infinity]))
  );
}

/** The model as a solver should see it: tightened where it has large numbers, and scaled where it has odd ones. */
export function conditioned(model: Model, comfort: Comfort, cutoff = Infinity): Conditioned {
  if (looksPlain(model, comfort)) return { model };
  let [tight, magnitudes] = [model, magnitudesOf(model, comfort.isLiteral)];
  let doubt = doubtIn(model, magnitudes);
  if (doubt || model.implications?.length) {
    tight = tightened(model, magnitudes, cutoff);
    magnitudes = magnitudesOf(tight, comfort.isLiteral);
    doubt = doubtIn(tight, magnitudes);
  }
  const scaling = scalingFor(tight, magnitudes, comfort);
  return { model: scaling ? scaled(tight, scaling) : tight, scaling, doubt };
}

/** For a model whose bounds will change, so that it cannot be tightened. */
export function scalingOf(model: Model, comfort = wideComfort): Scaling | undefined {
  return looksPlain(model, comfort) ? undefined : scalingFor(model, magnitudesOf(model, comfort.isLiteral), comfort);
}

export function scalingFor(model: Model, magnitudes: Magnitudes, comfort: Comfort): Scaling | undefined {
  const isOdd = (size: number): boolean => size < comfort.magnitudes[0] || size > comfort.magnitudes[1];
  const isOddModel = magnitudes.columns.some(isOdd) || magnitudes.rows.some(isOdd);
  const [cheap, dear] = costRange(model, magnitudes);
  const costShift =
    cheap < comfort.leastCost
      ? aim - cheap
      : dear > mostCost
        ? Math.min(0, Math.max(mostCost - dear, 2 * aim - cheap))
        : 0;
  // Costs for each unit must stay clear of the dual tolerance too, however many units there are.
  const hasFaintCosts = model.cost.some(
    (cost, column) =>
      cost !== 0 && magnitudes.columns[column] > 2 * aim && Math.log2(Math.abs(cost)) + costShift < -bigEntry,
  );
  const movesAll = isOddModel || hasFaintCosts;
  if (!movesAll && Math.round(costShift) === 0) return undefined;
  const { columns, rows } = magnitudes;
  const continuous = columns.filter((_, column) => !model.integer[column]);
  const sizes = new Float64Array(continuous.length + rows.length);
  sizes.set(continuous);
  sizes.set(rows, continuous.length);
  sizes.sort();
  const usual = sizes[sizes.length >> 1];
  const unitFor = (size: number): number => 2 ** Math.round(Math.abs(size - usual) <= alike ? usual - aim : size - aim);
  return {
    columns: columns.map((size, column) => (movesAll && !model.integer[column] ? unitFor(size) : 1)),
    rows: rows.map((size) => (movesAll ? 1 / unitFor(size) : 1)),
    cost: 2 ** Math.round(movesAll ? Math.max(costShift, Math.min(aim - cheap, mostCost - dear)) : costShift),
  };
}

/** What a column of usual size adds to the objective: for the cheapest but a tenth, and for the dearest. */
function costRange({ cost }: Model, { columns }: Magnitudes): [cheap: number, dear: number] {
  const effects = cost
    .map((each, column) => Math.log2(Math.abs(each)) + columns[column])
    .filter(Number.isFinite)
    .sort();
  return effects.length === 0 ? [aim, aim] : [effects[Math.floor(effects.length / 10)], effects[effects.length - 1]];
}

/** The worst of the numbers that stand out from their row. */
export function doubtIn(model: Model, magnitudes: Magnitudes): Doubt | undefined {
  const { starts, indices, values } = model.rows;
  let [worst, doubt]: [number, Doubt | undefined] = [0, undefined];
  for (let row = 0; row < model.rowLower.length; row++) {
    let [least, most, leastAt, mostAt] = [Infinity, -Infinity, -1, -1];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (values[entry] === 0) continue;
      const size = Math.log2(Math.abs(values[entry])) + magnitudes.columns[indices[entry]];
      if (size < least) [least, leastAt] = [size, indices[entry]];
      if (size > most) [most, mostAt] = [size, indices[entry]];
    }
    const excess = model.integer[mostAt]
      ? Math.max(most - least - bigEntry, most - magnitudes.rows[row] - bigStep)
      : most - least + smallEntry;
    if (!(excess > worst)) continue;
    const isLarge = most - magnitudes.rows[row] > magnitudes.rows[row] - least;
    [worst, doubt] = [excess, { row, column: isLarge || model.integer[mostAt] ? mostAt : leastAt }];
  }
  const [cheap, dear] = costRange(model, magnitudes);
  if (doubt || dear - cheap <= bigCost) return doubt;
  return {
    column: model.cost.findIndex((cost, column) => Math.log2(Math.abs(cost)) + magnitudes.columns[column] === dear),
  };
}
