import { expect, it } from 'vitest';
import { decode } from '../../shared/jobs/codec.ts';
import { keys } from '../../shared/jobs/objects.ts';
import { flipSense } from '../../shared/methods/problem.ts';
import { range } from '../../shared/support/arrays.ts';
import { FaultyCloud, faults } from '../support/faulty-cloud.ts';
import { checkPlan, generateInstance, kindNamed, kinds } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

/** Raise it to search for longer; every run names its seed. */
const scale = Number(process.env.LOTFAN_FAULT_SCALE ?? 1);
const runsAtOnce = 5;

const cases = [
  { kind: 'parallel-lines', method: 'auto', runs: 40 },
  { kind: 'mip', method: 'monolithic', runs: 20 },
  { kind: 'mip', method: 'dantzig-wolfe', runs: 30 },
  { kind: 'cutting-stock', method: 'dantzig-wolfe', runs: 40 },
  { kind: 'capacitated-lots', method: 'dantzig-wolfe', runs: 20 },
  { kind: 'stochastic', method: 'benders', runs: 50 },
].map((entry, index) => ({ ...entry, firstSeed: 100_000 * index }));

/** Every status that a user could have read, as a minimisation. */
function watchStatus(cloud, job) {
  const seen = [];
  cloud.store.writes.on(keys.record(job), () => {
    const record = decode(cloud.store.objects.get(keys.record(job)).body.toString());
    const cost = record.objective === null ? Infinity : flipSense(record, record.objective);
    seen.push({ cost, bound: record.bound === null ? -Infinity : flipSense(record, record.bound) });
  });
  return seen;
}

async function disturbedRun(seed, { instance, objective }, options, isExact = true) {
  const cloud = new FaultyCloud(seed);
  const seen = watchStatus(cloud, `job-${seed}`);
  const { record, result } = await cloud.run(instance, options);
  try {
    expect(cloud.denials).toEqual([]);
    expect({ state: record.state, failure: record.failure }).toEqual({ state: 'finished' });
    expect(result).toMatchObject({ objective: record.objective, bound: record.bound });
    expect(result.notes.filter((note) => /withdrawn/.test(note))).toEqual([]);
    if (isExact) expect(result.status).toBe('optimal');
    if (result.status === 'optimal') expectClose(result.objective, objective);
    expect(checkPlan(instance, result.plan).violations).toEqual([]);
    const optimum = flipSense(record, objective);
    seen.forEach(({ cost, bound }, step) => {
      expect(bound).toBeLessThanOrEqual(optimum + 1e-6 * Math.max(1, Math.abs(optimum)));
      expect(cost).toBeLessThanOrEqual(seen[step - 1]?.cost ?? Infinity);
    });
    expect((await cloud.jobs.list()).jobs).toHaveLength(1);
  } catch (error) {
    throw new Error(`seed ${seed}, after ${JSON.stringify(cloud.struck)}: ${error.message}`, { cause: error });
  }
  return { ...cloud.struck, shifts: record.shift };
}

it('has at least 200 runs', () => {
  expect(cases.reduce((total, { runs }) => total + runs, 0)).toBeGreaterThanOrEqual(200);
});

it.each(cases)(
  '$kind by $method reaches its undisturbed optimum in $runs runs full of faults',
  async ({ kind, method, runs, firstSeed }) => {
    const options = { method, gap: 1e-7, timeLimit: 600, fanOut: 'always' };
    const problems = [];
    for (const seed of [1, 2]) {
      const instance = generateInstance(kindNamed(kind), 'tiny', seed);
      const { status, objective } = await solveInline(instance, options);
      expect(status).toBe('optimal');
      problems.push({ instance, objective });
    }
    const seeds = range(runs * scale).values();
    const outcomes = [];
    await Promise.all(
      range(runsAtOnce).map(async () => {
        for (const run of seeds) outcomes.push(await disturbedRun(firstSeed + run, problems[(run >> 1) % 2], options));
      }),
    );
    const total = (figure) => outcomes.reduce((sum, outcome) => sum + outcome[figure], 0);
    console.log(Object.fromEntries([...Object.keys(faults), 'shifts'].map((f) => [f, total(f)])));
    expect(Object.keys(faults).filter((fault) => runs >= 40 && total(fault) === 0)).toEqual([]);
    expect(total('shifts')).toBeGreaterThan(outcomes.length);
  },
  240_000 * scale,
);

/** Each method once, on the first kind that has it. The kinds' portfolios differ only in their members. */
const everyMethod = kinds
  .flatMap((kind) => kind.methods.map((method) => ({ kind, method })))
  .filter(
    ({ method }, place, all) => method.name !== 'auto' && all.findIndex((other) => other.method === method) === place,
  );

it.concurrent.each(everyMethod.map(({ kind, method }, place) => [kind.name, method.name, method.exact, place]))(
  '%s by %s ends with a checked plan and an honest bound, whatever goes wrong',
  async (kind, method, isExact, place) => {
    const instance = generateInstance(kindNamed(kind), 'tiny', 1);
    const { objective } = await solveInline(instance, { method: 'monolithic', gap: 1e-7 });
    // Some heuristics go on until their time is up, so they are stopped by their tasks.
    const options = {
      method,
      gap: 1e-7,
      timeLimit: method === 'search' ? 3 : 600,
      fanOut: 'always',
      ...(!isExact && { maxTasks: 60 }),
    };
    // Every third seed has short shifts, and so resumes from checkpoints.
    for (const run of range(scale))
      await disturbedRun(1_200_000 + 3 * (1000 * run + place), { instance, objective }, options, isExact);
  },
  120_000 * scale,
);
