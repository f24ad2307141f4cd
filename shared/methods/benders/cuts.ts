import type { Model, SparseMatrix, SparseVector } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { MasterRow } from './decomposition.ts';

export const noGroup = -1;

/** `constant + values · x` is at most the estimate of a group's cost, or at most 0 for `noGroup`. */
export interface Cut extends SparseVector {
  group: number;
  constant: number;
}

export function valueAt({ constant, indices, values }: Cut, point: Float64Array): number {
  let value = constant;
  for (let entry = 0; entry < indices.length; entry++) value += values[entry] * point[indices[entry]];
  return value;
}

/** From slopes by master column. HiGHS drops tiny ones and noise misleads it, so both are traded for their least value. */
export function makeCut(group: number, constant: number, slopes: Iterable<[number, number]>, master: Model): Cut {
  const entries = [...slopes];
  const reach = ([column, slope]: [number, number]): number =>
    Math.abs(slope) * (master.upper[column] - master.lower[column]);
  // The bounds of a continuous column may be made up, so only steps of integers and the constant give the cut a size.
  const size = entries.reduce(
    (most, [column, slope]) => (master.integer[column] ? Math.max(most, Math.abs(slope)) : most),
    Math.abs(constant),
  );
  const indices: number[] = [];
  const values: number[] = [];
  let lost = 0;
  for (const entry of entries) {
    const [column, slope] = entry;
    if (Math.abs(slope) > tolerance.keptCoefficient && !(reach(entry) < tolerance.cancellation * size)) {
      indices.push(column);
      values.push(slope);
    } else {
      const least = slope * (slope > 0 ? master.lower : master.upper)[column];
      if (Number.isFinite(least)) lost += least;
    }
  }
  return { group, constant: constant + lost, indices: new Int32Array(indices), values: new Float64Array(values) };
}

/** A cut for each side of the row. */
export function cutsOf({ terms, lower = -Infinity, upper = Infinity }: MasterRow): Cut[] {
  const indices = Int32Array.from(terms, ([, column]) => column);
  const values = Float64Array.from(terms, ([coefficient]) => coefficient);
  return [
    { group: noGroup, constant: lower, indices, values: values.map((value) => -value) },
    { group: noGroup, constant: -upper, indices, values },
  ].filter(({ constant }) => constant > -Infinity);
}

/** The left sides of `estimate − values · x ≥ constant`. The estimates' columns begin at `firstEstimate`. */
export function rowsOf(cuts: readonly Cut[], firstEstimate: number): SparseMatrix {
  const starts = new Int32Array(cuts.length + 1);
  for (const [row, cut] of cuts.entries())
    starts[row + 1] = starts[row] + cut.indices.length + Number(cut.group !== noGroup);
  const indices = new Int32Array(starts[cuts.length]);
  const values = new Float64Array(starts[cuts.length]).fill(1);
  for (const [row, cut] of cuts.entries()) {
    indices.set(cut.indices, starts[row]);
    for (let entry = 0; entry < cut.values.length; entry++) values[starts[row] + entry] = -cut.values[entry];
    if (cut.group !== noGroup) indices[starts[row + 1] - 1] = firstEstimate + cut.group;
  }
  return { starts, indices, values };
}

/** The master with its cuts and a column for each group's estimate, which is held at 0 until it has a cut. */
export function withCuts(master: Model, groups: number, cuts: readonly Cut[]): Model {
  const reach = new Float64Array(groups);
  for (const { group } of cuts) if (group !== noGroup) reach[group] = Infinity;
  const added = rowsOf(cuts, master.cost.length);
  const { starts, indices, values } = master.rows;
  return {
    offset: master.offset,
    cost: Float64Array.from([...master.cost, ...reach.map(() => 1)]),
    lower: Float64Array.from([...master.lower, ...reach.map((most) => 0 - most)]),
    upper: Float64Array.from([...master.upper, ...reach]),
    integer: Uint8Array.from([...master.integer, ...new Uint8Array(groups)]),
    rowLower: Float64Array.from([...master.rowLower, ...cuts.map(({ constant }) => constant)]),
    rowUpper: Float64Array.from([...master.rowUpper, ...cuts.map(() => Infinity)]),
    rows: {
      starts: Int32Array.from([...starts, ...added.starts.subarray(1).map((start) => start + indices.length)]),
      indices: Int32Array.from([...indices, ...added.indices]),
      values: Float64Array.from([...values, ...added.values]),
    },
    columnTags: {},
    rowTags: {},
  };
}

/**
 * A feasibility cut on whole, non-negative columns, divided by its largest coefficient and rounded (Chvátal-Gomory).
 * So "enough capacity for 5.1 sites" becomes "6 sites". Undefined where that gains nothing.
 */
export function roundedCut(
  { group, constant, indices, values }: Cut,
  { integer, lower, upper }: Model,
): Cut | undefined {
  // The bounds keep the tolerance on the coefficients below that on the constant.
  const isWhole = indices.every((column) => integer[column] && lower[column] >= 0);
  if (group !== noGroup || !isWhole || indices.reduce((total, column) => total + upper[column], 0) > 1e5)
    return undefined;
  const largest = values.reduce((most, value) => Math.max(most, -value), 0);
  const needed = Math.ceil(constant / largest - tolerance.looseRounding);
  if (!(largest > 0 && needed > constant / largest + tolerance.looseRounding)) return undefined;
  return {
    group,
    constant: needed,
    indices,
    values: values.map((value) => Math.floor(value / largest + tolerance.rounding)),
  };
}
