import { minBy } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import { gather, integerColumns, type Model, relaxed, type SparseVector } from './model.ts';
import { Solver } from './solver.ts';

interface Rounding {
  column: number;
  /** The bounds before it. */
  lower: number;
  upper: number;
  /** The upper bound to try if rounding up fails; undefined once that is being tried. */
  floor: number | undefined;
}

/**
 * Finds whole values for the integer columns by rounding them up one at a time over a warm LP, backing up where
 * that fails. Given only a second or two, HiGHS spends them on cuts and may end with no solution.
 */
export function dive(model: Model, seconds: number): SparseVector | undefined {
  const deadline = now() + seconds;
  const integers = integerColumns(model);
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  const solver = new Solver(relaxed(model));
  const setBounds = (column: number, least: number, most: number): void => {
    [lower[column], upper[column]] = [least, most];
    solver.setColumnBounds([column], [least], [most]);
  };
  try {
    for (const path: Rounding[] = []; ; ) {
      const { status, values } = solver.solve({ seconds: deadline - now() });
      if (values) {
        const fractional = integers.filter((column) => Math.abs(values[column] - Math.round(values[column])) > 1e-6);
        const column = minBy(fractional, (candidate) => Math.ceil(values[candidate]) - values[candidate]);
        if (column === undefined) return gather(values.map(Math.round), integers);
        path.push({ column, lower: lower[column], upper: upper[column], floor: Math.floor(values[column]) });
        setBounds(column, Math.ceil(values[column]), upper[column]);
        continue;
      }
      if (status !== 'infeasible') return undefined;
      let last = path.pop();
      for (; last && last.floor === undefined; last = path.pop()) setBounds(last.column, last.lower, last.upper);
      if (last?.floor === undefined) return undefined;
      setBounds(last.column, last.lower, last.floor);
      path.push({ ...last, floor: undefined });
    }
  } finally {
    solver.dispose();
  }
}
