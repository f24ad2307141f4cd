import { beforeAll, describe, expect, it } from 'vitest';
import { decode, encode } from '../../shared/jobs/codec.ts';
import { tablesFrom } from '../../shared/kinds/models/mip/from-builder.ts';
import { modelOf } from '../../shared/kinds/models/mip/index.ts';
import { NodeSimplex } from '../../shared/lp/node-simplex/simplex.ts';
import { Implications } from '../../shared/methods/branch-and-cut/cuts/implications.ts';
import { Separation } from '../../shared/methods/branch-and-cut/cuts/separate.ts';
import { branchAndCut } from '../../shared/methods/branch-and-cut/index.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { leanOptions } from '../../shared/model/solver.ts';
import { addScaled } from '../../shared/model/sparse.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { enumerate, randomBlockMip } from '../support/block-mips.ts';
import { checkInstance, problemOf } from '../support/instances.ts';
import { scale } from '../support/numerics.ts';
import { expectClose, solveInline } from '../support/solve.ts';
import { randomFlowMip, randomTreeMip } from '../support/tree-mips.ts';

beforeAll(loadHighs);

const seeds = (count) => range(Math.ceil(scale * count));
const treeModel = (seed, integers) => modelOf(checkInstance(randomTreeMip(seed, integers)));
const solve = (instance, settings = {}) => solveInline(instance, { method: 'branch-and-cut', gap: 1e-7, settings });

function solvedLp(model) {
  const lp = new NodeSimplex(model);
  lp.basis.load(model.lower, model.upper);
  expect(lp.solve(Infinity, 1000)).toBe('optimal');
  return lp;
}

describe('the simplex of the nodes', () => {
  it('certifies the bounds that HiGHS finds, also after backtracking', () => {
    for (const seed of seeds(15)) {
      const model = treeModel(seed, 20);
      const lp = solvedLp(model);
      const root = lp.basis.save();
      for (const column of range(4)) {
        const upper = model.upper.with(column, model.lower[column]);
        const { bound } = solveModel(relaxed({ ...model, upper }));
        lp.basis.narrow(column, upper[column], upper[column]);
        const own = lp.solve(Infinity, 1000) === 'cutoff' ? lp.bound : lp.certify();
        if (bound === Infinity) expect(own).toBe(Infinity);
        else expectClose(own, bound, 1e-4);
        expect(own).toBeLessThanOrEqual(bound + 1e-6);
        lp.basis.restore(root);
      }
    }
  });

  it('replaces the columns of a singular basis by slacks', () => {
    const model = treeModel(3, 20);
    const [lp, columns, rows] = [solvedLp(model), model.cost.length, model.rowLower.length];
    const bound = lp.certify();
    for (const first of range(columns - rows)) {
      lp.basis.load(model.lower, model.upper, new Int8Array(columns + rows).fill(1).fill(0, first, first + rows));
      expect(lp.solve(Infinity, 1000)).toBe('optimal');
      expectClose(lp.certify(), bound, 1e-5);
    }
  });
});

describe('the general cuts', () => {
  const never = () => false;
  const flowModel = (seed) => modelOf(checkInstance(randomFlowMip(seed)));

  it.each([
    ['implications', (separation, basis) => separation.fromImplications(new Implications(basis), never)],
    ['paths', (separation, basis) => separation.alongPaths(basis.rowCount, never)],
    ['the tableau', (separation) => separation.fromTableau(never)],
  ])('from %s cut off no solution', (_, separate) => {
    let count = 0;
    for (const model of seeds(8).flatMap((seed) => [treeModel(seed, 6), flowModel(seed)])) {
      const { basis } = solvedLp(model);
      const separation = new Separation(basis, Infinity);
      separate(separation, basis);
      for (const cut of new Random(1).shuffled(separation.cuts).slice(0, 4)) {
        const cost = new Float64Array(model.cost.length);
        addScaled(cost, -1, cut);
        const { objective } = solveModel({ ...model, cost, offset: 0 }, { gap: 0 }, leanOptions);
        expect(-objective).toBeLessThan(cut.limit + 1e-5);
        count++;
      }
    }
    expect(count).toBeGreaterThan(10);
  });

  it('leave the optimum of small lot-sizing models in place, and close most of their gaps', async () => {
    let [before, after] = [0, 0];
    for (const seed of seeds(6)) {
      const result = await solve(randomFlowMip(seed));
      const optimum = solveModel(flowModel(seed), { gap: 0 }, leanOptions).objective;
      expectClose(result.objective, optimum, 1e-5);
      before += optimum - solveModel(relaxed(flowModel(seed))).objective;
      after += optimum - result.details.rootBound;
    }
    expect(after).toBeLessThan(0.1 * before);
  });
});

describe('branch-and-cut', () => {
  it('agrees with enumeration', async () => {
    for (const seed of seeds(15)) {
      for (const instance of [randomBlockMip(seed), randomTreeMip(seed, 5)]) {
        const [truth, result] = [enumerate(checkInstance(instance)), await solve(instance)];
        expect(result.status, `seed ${seed}`).toBe(truth.status);
        if (truth.status === 'optimal') expectClose(result.objective, truth.objective);
      }
    }
  });

  it.each([{}, { cutRounds: 0 }, { cutRounds: 0, nodes: 'cubes' }])(
    'agrees with HiGHS on larger trees with %j',
    async (settings) => {
      for (const seed of seeds(settings.nodes ? 2 : 5)) {
        const result = await solve(randomTreeMip(seed, 22), settings);
        expect([result.status, result.notes], `seed ${seed}`).toEqual(['optimal', []]);
        expectClose(result.objective, solveModel(treeModel(seed, 22), { gap: 0 }).objective, 1e-5);
      }
    },
  );
});

describe('the tree on workers', () => {
  /** Whole shares of two totals, as near as they go (Cornuéjols and Dawande 1999): a tiny LP with a large tree. */
  function marketSplit() {
    const random = new Random(1);
    const builder = new ModelBuilder();
    const taken = range(17).map(() => builder.binary());
    for (const _ of range(3)) {
      const terms = taken.map((column) => [random.below(100), column]);
      const misses = [1, -1].map((sign) => [sign, builder.continuous({ cost: 1 })]);
      builder.equal([...terms, ...misses], Math.floor(sum(terms.map(([size]) => size)) / 2));
    }
    return { kind: 'mip', ...tablesFrom(builder) };
  }

  const optimum = () => {
    const { rows, rowUpper } = modelOf(checkInstance(marketSplit()));
    let least = Infinity;
    for (let subset = 0; subset < 2 ** 17; subset++) {
      let cost = 0;
      for (let row = 0; row < 3; row++) {
        let total = 0;
        for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
          total += rows.values[entry] * ((subset >> rows.indices[entry]) & 1);
        cost += Math.abs(total - rowUpper[row]);
      }
      least = Math.min(least, cost);
    }
    return least;
  };

  it('goes on from its open nodes in the next shift', async () => {
    const timing = { shift: 0.1, checkpoint: 0.005 };
    const result = await solveInline(marketSplit(), { method: 'branch-and-cut', timeLimit: 60 }, { timing });
    expect(result.status).toBe('optimal');
    expectClose(result.objective, optimum());
  });

  it('sends the model again to workers that lack it', async () => {
    const problem = problemOf(checkInstance(marketSplit()));
    const caches = range(9).map(() => new Map());
    let [calls, bound] = [0, -Infinity];
    const run = {
      ...{ problem, gap: 1e-4, workers: 2, seed: 1, roundTrip: 0, checkpoint() {}, count() {}, detail() {} },
      ...{ secondsLeft: () => 100, budgetLeft: () => 0.01 },
      active: () => !(bound > 0.9999 * run.best?.cost),
      prove(proven) {
        bound = Math.max(bound, proven);
      },
      offer(plan) {
        const cost = problem.evaluate(plan).objective;
        if (!(cost >= run.best?.cost)) run.best = { plan, cost };
        return cost;
      },
      async call(task, input) {
        const cache = caches[calls++ % caches.length];
        const cached = (key, make) => cache.get(key) ?? cache.set(key, make()).get(key);
        return decode(encode(task.run(decode(encode(input())), Object.assign(Object.create(run), { cached }))));
      },
    };
    await branchAndCut.solve(run, branchAndCut.settings.parse({}));
    expect(calls).toBeGreaterThan(3);
    expectClose(run.best.cost, optimum());
    expectClose(bound, optimum(), 1e-4);
  });
});
