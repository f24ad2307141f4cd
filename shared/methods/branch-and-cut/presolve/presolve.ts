import { conditioned, wideComfort } from '../../../model/conditioning.ts';
import type { Model } from '../../../model/model.ts';
import { type Scaling, scaled } from '../../../model/scaling.ts';
import { submodel } from '../../../model/submodel.ts';
import { clamp, range } from '../../../support/arrays.ts';
import { Presolver } from './presolver.ts';
import type { Reduction } from './reduction.ts';

/** A model that stands for a formulation's. Plain data. */
export interface Presolved {
  model: Model;
  reductions: Reduction[];
  /** Its costs are this many times the formulation's. */
  costScale: number;
}

/** Well clear of the dual tolerance, as powers of two. */
const [usualCost, leastUsualCost, mostCost] = [6, -3, 22];

/** Undefined where HiGHS must judge the model: it has implications or doubtful numbers, or seems infeasible. */
export function presolveWhole(whole: Model): Presolved | undefined {
  const { model, scaling, doubt } = conditioned({ ...whole, columnTags: {}, rowTags: {} }, wideComfort);
  if (doubt?.row !== undefined || model.implications?.length) return undefined;
  const columns = Int32Array.from(model.cost.keys());
  const reductions = scaling
    ? [{ columns, factors: scaling.columns, held: new Float64Array(columns.length), substitutions: [] }]
    : [];
  const presolved = presolve({ model, reductions, costScale: scaling?.cost ?? 1 });
  if (!presolved) return undefined;
  const { cost, offset } = presolved.model;
  const sizes = cost
    .filter(Boolean)
    .map((each) => Math.log2(Math.abs(each)))
    .sort();
  const [usual = usualCost, dearest = usualCost] = [sizes[sizes.length >> 1], sizes.at(-1)];
  const factor = 2 ** Math.round(clamp(mostCost - dearest, leastUsualCost - usual, usualCost - usual));
  return {
    model: { ...presolved.model, cost: cost.map((each) => factor * each), offset: factor * offset },
    reductions: presolved.reductions,
    costScale: factor * presolved.costScale,
  };
}

/** Smaller and scaled, with the same least cost. Undefined if it seems infeasible. */
export function presolve({ model: larger, reductions, costScale }: Presolved): Presolved | undefined {
  const presolver = new Presolver(larger);
  if (!presolver.run()) return undefined;
  const { lower, upper, rowLower, rowUpper } = presolver.model;
  const columns = range(lower.length).filter((column) => lower[column] < upper[column]);
  const rows = range(rowLower.length).filter((row) => rowLower[row] > -Infinity || rowUpper[row] < Infinity);
  const held = lower.map((bound, column) => (bound === upper[column] ? bound : 0));
  const model = submodel(presolver.model, columns, rows, held);
  const scaling = equilibration(model);
  const { substitutions } = presolver;
  const reduction = { columns: Int32Array.from(columns), factors: scaling.columns, held, substitutions };
  return { model: scaled(model, scaling), reductions: [...reductions, reduction], costScale };
}

/** Centres the entries of each row and continuous column on 1. */
function equilibration({ rows: matrix, integer, rowLower }: Model): Scaling {
  const { starts, indices, values } = matrix;
  const rows = new Float64Array(rowLower.length).fill(1);
  const [columns, least, most] = [0, 1, 2].map(() => new Float64Array(integer.length).fill(1));
  const centring = (small: number, large: number): number =>
    large > 0 ? 2 ** -Math.round((Math.log2(small) + 3 * Math.log2(large)) / 4) : 1;
  for (let pass = 0; pass < 4; pass++) {
    for (let column = 0; column < columns.length && pass > 0; column++)
      if (!integer[column]) columns[column] = centring(least[column], most[column]);
    least.fill(Infinity);
    most.fill(0);
    for (let row = 0; row < rows.length; row++) {
      let [small, large] = [Infinity, 0];
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const size = Math.abs(values[entry]) * columns[indices[entry]];
        small = Math.min(small, size || Infinity);
        large = Math.max(large, size);
      }
      rows[row] = centring(small, large);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const size = Math.abs(values[entry]) * rows[row];
        least[indices[entry]] = Math.min(least[indices[entry]], size || Infinity);
        most[indices[entry]] = Math.max(most[indices[entry]], size);
      }
    }
  }
  return { rows, columns, cost: 1 };
}
