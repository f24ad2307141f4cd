import { minBy } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import { gather, integerColumns, type Model, relaxed } from './model.ts';
import { onPresolved } from './presolve.ts';
import { ScaledSolver } from './scaled-solver.ts';
import { solveModel } from './solve.ts';
import type { Limits, Outcome } from './solver.ts';
import * as tolerance from './tolerances.ts';

/** A dive that fails this often has become a tree search, which HiGHS does better. */
const mostFailures = 200;

interface Rounding {
  column: number;
  /** The bounds before it. */
  lower: number;
  upper: number;
  /** The upper bound to try if rounding up fails; undefined once that is being tried. */
  floor: number | undefined;
}

/**
 * Solves a MIP from the solution of a dive. Given only a second or two, HiGHS alone spends them on cuts and may end
 * with nothing. A late solution is better than none, so a dive that gets on may take `diveSeconds` despite the limits.
 */
export function solveFromDive(model: Model, limits: Limits & { seconds: number }, diveSeconds: number): Outcome {
  const deadline = now() + limits.seconds;
  const values = model.integer.includes(1)
    ? onPresolved(model, (presolved) => dive(presolved, deadline, now() + diveSeconds))
    : undefined;
  const start = values && gather(values.map(Math.round), integerColumns(model));
  const seconds = Math.max(deadline - now(), values ? 0 : limits.seconds / 2);
  const outcome = solveModel(model, { ...limits, start, seconds });
  if (!values || outcome.values || outcome.status !== 'limit') return outcome;
  return {
    ...outcome,
    values,
    objective: values.reduce((total, value, column) => total + value * model.cost[column], model.offset),
  };
}

/**
 * Rounds the integers up one at a time over a warm LP, and backs up where that fails. Once it is past `due`, it gives
 * up when it has been stuck for as long as it took to get that far.
 */
function dive(model: Model, due: number, deadline: number): Float64Array | undefined {
  const started = now();
  let deepest = { depth: 0, seconds: 0 };
  const integers = integerColumns(model);
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  const solver = new ScaledSolver(relaxed(model));
  const setBounds = (column: number, least: number, most: number): void => {
    [lower[column], upper[column]] = [least, most];
    solver.setColumnBounds([column], [least], [most]);
  };
  let failures = 0;
  try {
    for (const path: Rounding[] = []; ; ) {
      const { status, values } = solver.solve({ seconds: deadline - now() });
      if (values) {
        const fractional = integers.filter(
          (column) => Math.abs(values[column] - Math.round(values[column])) > tolerance.whole,
        );
        const column = minBy(fractional, (candidate) => Math.ceil(values[candidate]) - values[candidate]);
        if (column === undefined) return values;
        path.push({ column, lower: lower[column], upper: upper[column], floor: Math.floor(values[column]) });
        setBounds(column, Math.ceil(values[column]), upper[column]);
        if (path.length > deepest.depth) deepest = { depth: path.length, seconds: now() - started };
        continue;
      }
      const isStuck = now() > Math.max(due, started + 2 * deepest.seconds);
      if (status !== 'infeasible' || isStuck || ++failures > mostFailures) return undefined;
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
