import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

const lineWith = (offloaders, plates, seconds) =>
  checkInstance({
    kind: 'float-cutting',
    offloaders,
    cycleSeconds: 10,
    jobs: plates.map((count, job) => ({ job: 'ABCDEF'[job], plates: count, cuttingSeconds: seconds[job] })),
  });
const longestFirst = { method: 'longest-first', settings: { special: false } };

it.each([
  [[100, 150, 100, 80], [6, 4.5, 3, 8], 2400, 2400],
  [[10, 10, 10, 10], [9.9, 9.9, 0.1, 0.1], 298, 200],
  [[30, 30, 20, 20, 20], [9.9, 9.9, 0.1, 0.1, 0.1], 994, 600],
])("gives the times of the paper's example %j", async (plates, seconds, byLongestFirst, optimum) => {
  const line = lineWith(2, plates, seconds);
  expectClose((await solveInline(line, longestFirst)).objective, byLongestFirst);
  expectClose((await solveInline(line, { method: 'search', timeLimit: 0.5 })).objective, optimum);
});

it("starts the six jobs of the paper's example as printed", async () => {
  const { plan } = await solveInline(lineWith(3, [170, 120, 90, 80, 50, 70], [1, 1, 1, 1, 1, 1]), longestFirst);
  expect(plan.starts.map(({ job, offloader, rotation }) => `${job}${offloader}@${rotation - 1}`)).toEqual([
    'A1@0',
    'B2@0',
    'C3@0',
    'D3@90',
    'F2@120',
    'E1@170',
  ]);
});

/** Every start of every job, rotation by rotation. */
function enumerate({ jobs, offloaders }, starts = []) {
  const total = sum(jobs.map(({ plates }) => plates));
  if (starts.length < jobs.length) {
    return Math.min(
      ...range(total - jobs[starts.length].plates + 1).map((start) =>
        enumerate({ jobs, offloaders }, [...starts, start]),
      ),
    );
  }
  const secondsOf = (rotation) => {
    const running = jobs.filter(({ plates }, job) => starts[job] <= rotation && rotation < starts[job] + plates);
    if (running.length === 0) return 0;
    return running.length > offloaders
      ? Infinity
      : Math.max(10, sum(running.map(({ cuttingSeconds }) => cuttingSeconds)));
  };
  return sum(range(total).map(secondsOf));
}

it('agrees with enumeration, in its model, its bounds and its special cases', async () => {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const random = new Random(seed);
    const isEven = random.chance(0.4);
    const plates = range(random.integer(3, 4)).map(() => (isEven ? 2 : random.pick([1, 1, 2, 4])));
    const line = lineWith(
      random.pick([2, 2, 3]),
      plates,
      plates.map(() => random.pick([1, 3, 5, 8, 12])),
    );
    const optimum = enumerate(line);
    for (const method of ['monolithic', 'covey-tree'])
      expect(await solveInline(line, { method })).toMatchObject({ status: 'optimal', objective: optimum });
    const { bound, objective } = await solveInline(line, { method: 'dantzig-wolfe' });
    expect(bound).toBeLessThanOrEqual(optimum + 1e-6);
    expect(objective).toBeGreaterThanOrEqual(optimum - 1e-6);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

it('names the rules that a plan breaks', () => {
  const starts = [
    ['A', 1, 1],
    ['B', 1, 3],
    ['C', 3, 1],
  ].map(([job, offloader, rotation]) => ({ job, offloader, rotation }));
  expect(checkPlan(lineWith(2, [3, 3, 1, 1], [1, 1, 1, 1]), { starts }).violations).toEqual([
    'D is not started',
    'C: there is no offloader 3',
    'rotation 3: two jobs share an offloader',
  ]);
});

it("turns the paper's mixed covey into minimal ones, and those into a plan", async () => {
  const line = checkInstance({
    ...lineWith(4, [10, 20, 20, 10], [1, 2, 3, 4]),
    mixedCoveys: [...'ABCBDC'].map((job) => ({ covey: 'M', job, runs: 10 })),
  });
  const { details, plan } = await solveInline(line, { method: 'mixed-to-minimal' });
  expect(details.coveys.map(({ jobs, runs }) => `${runs} ${jobs.join('')}`)).toEqual([
    '1 ABC',
    '9 BDCA',
    '9 BC',
    '1 BDC',
  ]);
  expect(plan.starts.map(({ job, rotation }) => job + rotation)).toEqual(['A1', 'B1', 'C1', 'D2']);
});
