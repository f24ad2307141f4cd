import { expect } from 'vitest';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan } from './instances.ts';
import { inlineRuntime } from './solve.ts';

/** Raise it to search for longer; every run names its seed. */
export const scale = Number(process.env.LOTFAN_NUMERICS_SCALE ?? 1);

/** A `mip` or `stochastic` instance with each row, each continuous variable and the objective in a unit of its own. */
export function inRandomUnits(instance, seed) {
  const random = new Random(seed);
  const unit = () => 10 ** random.integer(-6, 6);
  const money = unit();
  const rows = new Map(instance.constraints.map(({ constraint }) => [constraint, unit()]));
  const columns = new Map(
    instance.variables.map(({ variable, type = 'continuous' }) => [variable, type === 'continuous' ? unit() : 1]),
  );
  const times = (row, factors) => {
    const own = Object.entries(factors).filter(([name]) => row[name] !== undefined);
    return {
      ...row,
      ...Object.fromEntries(own.map(([name, factor]) => [name, Number((row[name] * factor).toPrecision(14))])),
    };
  };
  const factorsOf = ({ variable, constraint }) => {
    const [row, column] = [rows.get(constraint), columns.get(variable)];
    const limit = row ?? column;
    return {
      cost: money / column,
      coefficient: row / column,
      constant: money,
      lower: limit,
      upper: limit,
      fixed: limit,
    };
  };
  const converted = (table) => instance[table].map((row) => times(row, factorsOf(row)));
  const tables = Object.fromEntries(
    ['variables', 'constraints', 'coefficients'].map((table) => [table, converted(table)]),
  );
  const changes = instance.changes?.map((row) => times(row, { value: factorsOf(row)[row.what] }));
  return { instance: { ...times(instance, { constant: money }), ...tables, ...(changes && { changes }) }, money };
}

/** Solves, and says how the result stands to the truth: `proven`, `open`, or what is wrong with it. */
export async function verdictOn(raw, options, { status, objective, unit = 1, maximise = false }) {
  const instance = checkInstance(raw);
  const runtime = inlineRuntime();
  try {
    const { id } = await runtime.jobs.submit(instance, { timeLimit: 20, workers: 1, ...options });
    const result = await runtime
      .follow(id)
      .catch((error) => ({ status: 'no-solution', bound: null, notes: [error.message] }));
    const told = `${result.status} ${result.objective}, bound ${result.bound}, for ${status} ${objective}. ${result.notes.join(' ')}`;
    const beyond = (value) => ((maximise ? -1 : 1) * (value - objective)) / Math.max(Math.abs(objective), 0.01 * unit);
    if (result.plan) expect(checkPlan(instance, result.plan).violations).toEqual([]);
    const isWrong =
      (result.status !== status && !['feasible', 'no-solution'].includes(result.status)) ||
      (status === 'infeasible' && result.plan) ||
      (status === 'unbounded' && result.bound !== null) ||
      (status === 'optimal' && result.bound !== null && beyond(result.bound) > 2e-5) ||
      (status === 'optimal' &&
        result.plan &&
        (beyond(result.objective) < -2e-5 || (result.status === status && beyond(result.objective) > 1.2e-4)));
    return isWrong ? `wrong: ${told}` : result.status === status ? 'proven' : `open: ${told}`;
  } finally {
    await runtime.close();
  }
}

/** Nothing may be wrong, and at most this share may be left open. */
export function expectSound(verdicts, openShare = 0) {
  const having = (word) => Object.entries(verdicts).filter(([, verdict]) => verdict.startsWith(word));
  expect(Object.keys(verdicts).length).toBeGreaterThan(0);
  if (scale > 1) console.log(`${having('proven').length} of ${Object.keys(verdicts).length} proven`);
  const open = having('open');
  const faults = [...having('wrong'), ...(open.length > openShare * Object.keys(verdicts).length ? open : [])];
  expect(faults.map((fault) => fault.join(' is ')).join('\n')).toBe('');
}
