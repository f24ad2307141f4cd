import type { Implication, Model } from './model.ts';
import { faint, type Magnitudes } from './scaling.ts';
import * as tolerance from './tolerances.ts';

const mostPasses = 12;
/** A continuous bound must shrink to this share for another pass to be worth it. */
const worthwhileShrink = 0.9;

/** A continuous column that can leave its bound by only this share of its magnitude is banned: no solver could tell. */
const negligible = 5 * tolerance.feasibility;

type Bounds = Pick<Model, 'lower' | 'upper'>;

/**
 * The same model without the large numbers that it can do without. A column that no solution can use is fixed, and
 * leaves the matrix. A big-M shrinks to what the other rows imply, and so an implication becomes a row. With a
 * `cutoff`, only the solutions that cost no more are sure to be kept.
 */
export function tightened(model: Model, magnitudes: Magnitudes, cutoff = Infinity): Model {
  const implied = impliedBounds(withFixedImplications(model), magnitudes, cutoff);
  // Whether there is no solution is for a solver to say.
  if (!implied) return withFixedImplications(model);
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  for (let column = 0; column < lower.length; column++) {
    if (model.integer[column]) [lower[column], upper[column]] = [implied.lower[column], implied.upper[column]];
    else if (implied.upper[column] - lower[column] < negligible * 2 ** magnitudes.columns[column]) {
      implied.lower[column] = implied.upper[column] = upper[column] = lower[column];
    }
  }
  const next = { ...model, lower, upper, rowLower: model.rowLower.slice(), rowUpper: model.rowUpper.slice() };
  next.rows = { ...model.rows, values: model.rows.values.slice() };
  const wholeRows = new Set<number>();
  for (let row = 0; row < next.rowLower.length; row++) {
    // Left alone in its row, a speck would pass for an entry in tiny units.
    if (!dropSpecks(next, row, implied, magnitudes)) wholeRows.add(row);
    shrinkBigMs(next, row, implied, magnitudes);
  }
  next.implications = model.implications?.filter((implication) => !makeLinear(next, implication, implied));
  for (const { row } of next.implications ?? []) wholeRows.add(row);
  return withoutFixedEntries(next, wholeRows);
}

/** Puts into their rows the implications whose binaries are fixed to hold. */
export function withFixedImplications(model: Model): Model {
  const rowUpper = model.rowUpper.slice();
  for (const { column, value, row, limit } of model.implications ?? []) {
    if (model.lower[column] === value && model.upper[column] === value) rowUpper[row] = limit;
  }
  return { ...model, rowUpper };
}

/** Undefined if they cross. Each is loosened by what rounding could have cost it, so that it cuts off no solution. */
function impliedBounds(model: Model, magnitudes: Magnitudes, cutoff: number): Bounds | undefined {
  const { rows, rowLower, rowUpper, integer } = model;
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  const objective = { indices: Int32Array.from(cutoff < Infinity ? lower.keys() : []), values: model.cost };
  let hasChanged = true;

  /** For `sign` times a row being at most `limit`. Row -1 is the objective. */
  function tighten(row: number, sign: number, limit: number): void {
    const { indices, values } = row < 0 ? objective : rows;
    const [from, to] = row < 0 ? [0, lower.length] : [rows.starts[row], rows.starts[row + 1]];
    // A whole value or a speck that breaks the row by less than this is a plan to the evaluators.
    const excuse = row < 0 ? 0 : tolerance.plan * 2 ** magnitudes.rows[row];
    let [least, size, unbounded] = [0, Math.abs(limit), 0];
    for (let entry = from; entry < to; entry++) {
      const weight = sign * values[entry];
      const term = weight === 0 ? 0 : weight * (weight > 0 ? lower : upper)[indices[entry]];
      if (term === -Infinity) unbounded++;
      else [least, size] = [least + term, size + Math.abs(term)];
    }
    if (unbounded > 1) return;
    for (let entry = from; entry < to; entry++) {
      const [column, weight] = [indices[entry], sign * values[entry]];
      const own = weight * (weight > 0 ? lower : upper)[column];
      if (weight === 0 || (unbounded === 1 && own !== -Infinity)) continue;
      const room = limit - least + (unbounded === 1 ? 0 : own) + tolerance.tiny * size;
      // As an upper bound on the column, or on its negative.
      const reach = (integer[column] || Math.abs(weight) < faint ? room + excuse : room) / Math.abs(weight);
      const bound = integer[column] ? Math.floor(reach) : reach;
      const [near, far] = weight > 0 ? [lower[column], upper[column]] : [-upper[column], -lower[column]];
      if (!(bound < far)) continue;
      hasChanged ||= far === Infinity || bound - near < worthwhileShrink * (far - near);
      if (weight > 0) upper[column] = bound;
      else lower[column] = 0 - bound;
    }
  }

  for (let pass = 0; hasChanged && pass < mostPasses; pass++) {
    hasChanged = false;
    if (cutoff < Infinity) tighten(-1, 1, cutoff - model.offset);
    for (let place = 0; place < rowLower.length; place++) {
      // Back and forth, so that a bound travels along a chain of stock rows in either direction.
      const row = pass % 2 === 0 ? place : rowLower.length - 1 - place;
      if (rowUpper[row] < Infinity) tighten(row, 1, rowUpper[row]);
      if (rowLower[row] > -Infinity) tighten(row, -1, -rowLower[row]);
    }
    if (lower.some((least, column) => least > upper[column])) return undefined;
  }
  return { lower, upper };
}

/** The most that `sign` times a row's entries can add up to, without one of them. */
function mostOfRest({ rows }: Model, row: number, sign: number, without: number, { lower, upper }: Bounds): number {
  let most = 0;
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
    const weight = sign * rows.values[entry];
    if (entry !== without && weight !== 0) most += weight * (weight > 0 ? upper : lower)[rows.indices[entry]];
  }
  return most;
}

/** Drops the faint entries that together cannot move their row by what a simplex tolerates. Returns whether no speck is left. */
function dropSpecks({ rows }: Model, row: number, { lower, upper }: Bounds, magnitudes: Magnitudes): boolean {
  let [room, isClean] = [tolerance.primal * Math.min(1, 2 ** magnitudes.rows[row]), true];
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
    const [column, size] = [rows.indices[entry], Math.abs(rows.values[entry])];
    if (size === 0 || size >= faint) continue;
    const reach = size * Math.max(-lower[column], upper[column]);
    if (reach < room) [room, rows.values[entry]] = [room - reach, 0];
    else isClean &&= size * 2 ** (magnitudes.columns[column] - magnitudes.rows[row]) >= faint;
  }
  return isClean;
}

/** A coefficient this many times its row's smallest term is worth shrinking. */
const leastBigM = 1024;

/**
 * At one of its values a binary switches the row off, with room to spare. That room is taken away, which leaves the row
 * as it was at the other value, and implied at this one (Savelsbergh 1994).
 */
function shrinkBigMs(model: Model, row: number, implied: Bounds, { columns }: Magnitudes): void {
  const { rows, rowLower, rowUpper } = model;
  if (rowLower[row] > -Infinity === rowUpper[row] < Infinity) return;
  const [sign, sides] = rowUpper[row] < Infinity ? [1, rowUpper] : [-1, rowLower];
  let smallest = Infinity;
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
    smallest = Math.min(smallest, Math.abs(rows.values[entry]) * 2 ** columns[rows.indices[entry]] || Infinity);
  }
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
    const [column, weight, limit] = [rows.indices[entry], sign * rows.values[entry], sign * sides[row]];
    const isBinary = model.integer[column] && model.lower[column] === 0 && model.upper[column] === 1;
    if (!isBinary || Math.abs(weight) < leastBigM * smallest) continue;
    const rest = mostOfRest(model, row, sign, entry, implied);
    const [atZero, atOne] = [Math.min(limit, rest), Math.min(limit - weight, rest)];
    if (rest >= Math.max(limit, limit - weight)) continue;
    rows.values[entry] = sign * (atZero - atOne);
    sides[row] = sign * atZero;
  }
}

/** Returns whether the implication is now in its row. */
function makeLinear(model: Model, { column, value, row, limit }: Implication, implied: Bounds): boolean {
  const { rows, lower, upper } = model;
  if (lower[column] === upper[column]) {
    if (lower[column] === value) model.rowUpper[row] = limit;
    return true;
  }
  const entry = rows.indices.indexOf(column, rows.starts[row]);
  const own = rows.values[entry];
  const rest = mostOfRest(model, row, 1, entry, implied);
  if (rest === Infinity) return false;
  const [atZero, atOne] = value === 0 ? [Math.min(limit, rest), rest] : [rest, Math.min(limit - own, rest)];
  rows.values[entry] = atZero - atOne;
  model.rowUpper[row] = atZero;
  return true;
}

/** The entries and costs of fixed columns go into the limits and the offset. */
function withoutFixedEntries(model: Model, wholeRows: ReadonlySet<number>): Model {
  const { rows, lower, upper, rowLower, rowUpper } = model;
  const [starts, indices] = [new Int32Array(rows.starts.length), new Int32Array(rows.indices.length)];
  let count = 0;
  for (let row = 0; row < rowLower.length; row++) {
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
      const [column, value] = [rows.indices[entry], rows.values[entry]];
      if (wholeRows.has(row) || (lower[column] !== upper[column] && value !== 0)) {
        indices[count] = column;
        rows.values[count++] = value;
      } else if (value !== 0) {
        rowLower[row] -= value * lower[column];
        rowUpper[row] -= value * lower[column];
      }
    }
    starts[row + 1] = count;
  }
  const isFixed = (column: number): boolean => lower[column] === upper[column];
  return {
    ...model,
    offset: model.cost.reduce(
      (total, cost, column) => (isFixed(column) ? total + cost * lower[column] : total),
      model.offset,
    ),
    cost: model.cost.map((cost, column) => (isFixed(column) ? 0 : cost)),
    rows: { starts, indices: indices.slice(0, count), values: rows.values.slice(0, count) },
  };
}
