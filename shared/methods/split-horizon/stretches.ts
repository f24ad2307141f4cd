import { activityOf, type Inequality, termsOf, withInequalities } from '../../model/extend.ts';
import { type Model, relaxed, type SparseVector, tagOf } from '../../model/model.ts';
import { solveModel } from '../../model/solve.ts';
import { leanOptions } from '../../model/solver.ts';
import { addScaled, lineOf, nonZeros, scatter } from '../../model/sparse.ts';
import { submodel } from '../../model/submodel.ts';
import * as tolerance from '../../model/tolerances.ts';
import { range } from '../../support/arrays.ts';
import type { Task } from '../method.ts';
import { formulationOf } from '../problem.ts';

/** A formulation with its cuts. */
export interface Strengthened {
  formulation?: string;
  cuts: Inequality[];
}

/** The optimum of its LP. */
export interface Prices {
  bound: number;
  values: SparseVector;
  rowDuals: SparseVector;
  reducedCosts: SparseVector;
}

/** The periods from `first` up to, but without, `end`. */
export interface Stretch {
  first: number;
  end: number;
}

export const priceRows: Task<Strengthened, { prices?: Prices }> = {
  name: 'horizon-prices',
  run({ formulation, cuts }, context) {
    const model = relaxed(withInequalities(formulationOf(context.problem, formulation).model, cuts));
    const { bound, values, rowDuals, reducedCosts } = solveModel(
      model,
      { seconds: context.secondsLeft() },
      { solver: 'ipm' },
    );
    context.prove(bound);
    if (!values || !rowDuals || !reducedCosts) return {};
    return {
      prices: { bound, values: nonZeros(values), rowDuals: nonZeros(rowDuals), reducedCosts: nonZeros(reducedCosts) },
    };
  },
};

/** Of a stretch's gain: more exactly than this it is not worth solving. */
const gainGap = 0.01;

/** Returns how much more than the LP's share the stretch costs at least. `others` is the bound without it. */
export const solveStretch: Task<Strengthened & Stretch & { prices: Prices; others: number; seconds: number }, number> =
  {
    name: 'horizon-stretch',
    run({ formulation, cuts, prices, others, seconds, ...stretch }, context) {
      const model = stretchModel(formulationOf(context.problem, formulation).model, cuts, prices, stretch);
      // That a stretch has no solution is left for a method that solves the whole model to say.
      const gainOf = (bound: number): number => (bound > 0 && bound < Infinity ? bound : 0);
      const onBound = (bound: number): boolean => {
        context.prove(others + gainOf(bound));
        return context.secondsLeft() <= 0;
      };
      const limits = { seconds: Math.min(seconds, context.secondsLeft()), gap: gainGap, onBound };
      return gainOf(solveModel(model, limits, { ...leanOptions, mip_heuristic_effort: 0 }).bound);
    },
  };

/**
 * A row lies in the last period of its columns. The LP's duals deal the objective out to the rows and columns, and a
 * stretch takes its own with their share. It may choose the earlier columns in its rows freely. Whatever it then costs
 * above the LP's solution, every plan pays too, and stretches that do not overlap add up (Guignard and Kim 1987).
 */
function stretchModel(plain: Model, cuts: Inequality[], prices: Prices, { first, end }: Stretch): Model {
  const model = withInequalities(plain, cuts);
  const periodOf = (column: number): number => Math.max(0, tagOf(plain.columnTags, 'period', column));
  const isWithin = (period: number): boolean => period >= first && period < end;
  const isOwn = model.integer.map((_, column) => Number(isWithin(periodOf(column))));
  const rows = range(model.rowLower.length).filter((row) =>
    isWithin(lineOf(model.rows, row).indices.reduce((last, column) => Math.max(last, periodOf(column)), 0)),
  );
  const duals = new Float64Array(model.rowLower.length);
  addScaled(duals, 1, prices.rowDuals);

  const cost = scatter(model, prices.reducedCosts).map((reduced, column) => reduced * isOwn[column]);
  const size = cost.map(Math.abs);
  const isUsed = isOwn.slice();
  for (const row of rows) {
    for (const [coefficient, column] of termsOf(model, row)) {
      cost[column] += duals[row] * coefficient;
      size[column] += Math.abs(duals[row] * coefficient);
      isUsed[column] = 1;
    }
  }
  const columns = range(cost.length).filter((column) => isUsed[column]);
  for (const column of columns) if (Math.abs(cost[column]) <= tolerance.zero * size[column]) cost[column] = 0;
  const inLp = activityOf(
    columns.map((column) => [cost[column], column]),
    scatter(model, prices.values),
  );
  const integer = model.integer.map((isInteger, column) => isInteger * isOwn[column]);
  return submodel({ ...model, offset: -inLp, cost, integer }, columns, rows);
}
