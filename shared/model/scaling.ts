import { greatestCommonDivisor } from '../support/divisor.ts';
import type { Model } from './model.ts';

/** Powers of two, which change no digit. A column's value is `columns` times its scaled value. */
export interface Scaling {
  columns: Float64Array;
  /** These multiply the rows, and `cost` the objective. */
  rows: Float64Array;
  cost: number;
}

/** The size that each column's values and each row's terms are likely to have, as powers of two. Integers have 0. */
export interface Magnitudes {
  columns: Float64Array;
  rows: Float64Array;
}

const reweightings = 4;
const mostSteps = 40;
/** A misfit of up to this many doublings counts in full. */
const usualMisfit = 2;
/** Of a limit or an integer's coefficient that seems too large: big-Ms and made-up capacities say little. */
const bigNumberWeight = 0.1;
/** Of a bound that the fit has passed. Specks of noise in a column would otherwise suggest values that it cannot take. */
const passedBoundWeight = 1000;
/** Of a faint number, until the others bear it out: it is often noise, where a program meant 0. */
const faintWeight = 2e-3;
const mostFaintMisfit = 12;
/** Of a faint number that is taken at its word. */
const literalWeight = 30;
/** A number is faint if it is this small, both as it stands and beside the largest of its row. */
export const faint = 1e-6;
/** In a row above this magnitude, a step of 1 is within the tolerances. */
const finestHidden = 20;
/** Draws towards 0 what nothing else fixes. */
const leastWeight = 1e-4;

/**
 * Fits the logarithms of all entries, limits and bounds by least squares (Curtis and Reid 1972), and reweights them so
 * that a few outliers do not move the rest. The same model in other units gets the same scaled form.
 */
export function magnitudesOf(model: Model, isLiteral = false): Magnitudes {
  const [columnCount, rowCount] = [model.cost.length, model.rowLower.length];
  const fit = new Float64Array(columnCount + rowCount + 1);
  const { logs, outer, inner, isFaint } = termsOf(model);
  const weights = Float32Array.from(isFaint, (flag) => (flag ? (isLiteral ? literalWeight : faintWeight) : 1));
  const weightOf = (term: number): number => {
    const misfit = logs[term] - fit[outer[term]] + fit[inner[term]];
    const share = 1 / Math.max(1, Math.abs(misfit) / usualMisfit);
    const isCap = outer[term] < columnCount && model.upper[outer[term]] - model.lower[outer[term]] < Infinity;
    if (isCap && (misfit < -usualMisfit || weights[term] === passedBoundWeight)) return passedBoundWeight;
    if (isFaint[term] && isLiteral) return literalWeight * share;
    if (isFaint[term] && misfit < -mostFaintMisfit) return faintWeight * share * share;
    return inner[term] === fit.length - 1 && misfit > usualMisfit ? bigNumberWeight * share : share;
  };
  for (let round = 0; round <= reweightings; round++) {
    refit(fit, { logs, outer, inner }, weights);
    for (let term = 0; term < weights.length; term++) weights[term] = weightOf(term);
  }
  const rows = fit
    .slice(columnCount, columnCount + rowCount)
    .map((size, row) => (size > finestHidden ? (grainOf(model, row) ?? size) : size));
  return { columns: fit.slice(0, columnCount), rows };
}

/** A row of whole numbers and integers moves in exact steps, however large they are, and scaling must not hide one. */
function grainOf({ rows, rowLower, rowUpper, integer }: Model, row: number): number | undefined {
  const [from, to] = [rows.starts[row], rows.starts[row + 1]];
  if (!rows.indices.subarray(from, to).every((column) => integer[column])) return undefined;
  const numbers = [...rows.values.subarray(from, to), rowLower[row], rowUpper[row]].filter(Number.isFinite);
  return numbers.every(Number.isSafeInteger) ? Math.log2(greatestCommonDivisor(numbers) || 1) : undefined;
}

/** Each says that magnitude `outer` less magnitude `inner` should be its log. The last magnitude is held at 0. */
interface Terms {
  outer: Int32Array;
  inner: Int32Array;
  logs: Float32Array;
}

function termsOf(model: Model): Terms & { isFaint: Uint8Array } {
  const { rows, rowLower, rowUpper, lower, upper, integer } = model;
  const fixed = lower.length + rowLower.length;
  const most = rows.values.length + fixed;
  const [outer, inner] = [new Int32Array(most), new Int32Array(most)];
  const [logs, isFaint] = [new Float32Array(most), new Uint8Array(most)];
  let count = 0;
  const add = (from: number, to: number, size: number, largest: number): void => {
    if (!(size > 0 && size < Infinity)) return;
    outer[count] = from;
    inner[count] = to;
    isFaint[count] = Number(size < faint * Math.min(1, largest));
    logs[count++] = Math.log2(size);
  };
  for (let row = 0; row < rowLower.length; row++) {
    const [from, to, limit] = [rows.starts[row], rows.starts[row + 1], largerSide(rowLower[row], rowUpper[row])];
    let largest = limit;
    for (let entry = from; entry < to; entry++) largest = Math.max(largest, Math.abs(rows.values[entry]));
    for (let entry = from; entry < to; entry++) {
      const column = rows.indices[entry];
      add(lower.length + row, integer[column] ? fixed : column, Math.abs(rows.values[entry]), largest);
    }
    add(lower.length + row, fixed, limit, largest);
  }
  for (let column = 0; column < lower.length; column++) {
    if (!integer[column]) add(column, fixed, largerSide(lower[column], upper[column]), upper[column] - lower[column]);
  }
  return {
    outer: outer.subarray(0, count),
    inner: inner.subarray(0, count),
    logs: logs.subarray(0, count),
    isFaint: isFaint.subarray(0, count),
  };
}

/** Of those that are finite. */
export function largerSide(lower: number, upper: number): number {
  return Math.max(lower > -Infinity ? Math.abs(lower) : 0, upper < Infinity ? Math.abs(upper) : 0);
}

/** Conjugate gradients on the normal equations, with their diagonal as the preconditioner. */
function refit(fit: Float64Array, { outer, inner, logs }: Terms, weights: Float32Array): void {
  const free = fit.length - 1;
  const diagonal = new Float64Array(fit.length).fill(leastWeight);
  const residual = fit.map((value) => -leastWeight * value);
  for (let term = 0; term < logs.length; term++) {
    const pull = weights[term] * (logs[term] - fit[outer[term]] + fit[inner[term]]);
    residual[outer[term]] += pull;
    residual[inner[term]] -= pull;
    diagonal[outer[term]] += weights[term];
    diagonal[inner[term]] += weights[term];
  }
  const [direction, image] = [new Float64Array(fit.length), new Float64Array(fit.length)];
  for (let step = 0, before = Infinity; step < mostSteps; step++) {
    let [norm, largestMove] = [0, 0];
    for (let at = 0; at < free; at++) {
      norm += (residual[at] * residual[at]) / diagonal[at];
      largestMove = Math.max(largestMove, Math.abs(residual[at]) / diagonal[at]);
    }
    // Far finer than the whole powers that come of it.
    if (largestMove < 0.02) return;
    for (let at = 0; at < free; at++) {
      direction[at] = residual[at] / diagonal[at] + (norm / before) * direction[at];
      image[at] = leastWeight * direction[at];
    }
    for (let term = 0; term < logs.length; term++) {
      const stretch = weights[term] * (direction[outer[term]] - direction[inner[term]]);
      image[outer[term]] += stretch;
      image[inner[term]] -= stretch;
    }
    let curvature = 0;
    for (let at = 0; at < free; at++) curvature += direction[at] * image[at];
    for (let at = 0; at < free; at++) {
      fit[at] += (norm / curvature) * direction[at];
      residual[at] -= (norm / curvature) * image[at];
    }
    before = norm;
  }
}

export function scaled(model: Model, { columns, rows: rowFactors, cost }: Scaling): Model {
  const { starts, indices } = model.rows;
  const values = model.rows.values.slice();
  for (let row = 0; row < rowFactors.length; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      values[entry] *= rowFactors[row] * columns[indices[entry]];
  }
  return {
    ...model,
    offset: model.offset * cost,
    cost: model.cost.map((value, column) => value * cost * columns[column]),
    lower: model.lower.map((value, column) => value / columns[column]),
    upper: model.upper.map((value, column) => value / columns[column]),
    rowLower: model.rowLower.map((value, row) => value * rowFactors[row]),
    rowUpper: model.rowUpper.map((value, row) => value * rowFactors[row]),
    rows: { starts, indices, values },
    implications: model.implications?.map((each) => ({ ...each, limit: each.limit * rowFactors[each.row] })),
  };
}
