import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadHighs } from '../../shared/model/highs.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { blockMips, enumerate } from '../support/block-mips.ts';
import { checkInstance, generateInstance, kindNamed } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);
const runs = (numRuns) => ({ seed: 1, numRuns });

async function expectAnswer(instance, expected, settings = {}) {
  const result = await solveInline(instance, { method: 'dantzig-wolfe', gap: 1e-7, workers: 1, settings });
  expect(result.status).toBe(expected.status);
  if (expected.status === 'optimal') expectClose(result.objective, expected.objective);
  return result;
}

/** Identical blocks, of one or two rows and perhaps a continuous variable, that share out demands. */
function identicalBlocks(seed) {
  const random = new Random(seed);
  const [copies, items, rows] = [random.integer(2, 4), random.integer(3, 5), random.pick([1, 1, 2])];
  const traits = range(items).map((item) => ({
    type: item === 0 && random.chance(0.3) ? 'continuous' : 'integer',
    lower: random.pick([0, 0, 0, -1]),
    upper: random.pick([1, 1, 2, 3]),
    cost: random.integer(-9, 3),
  }));
  const weights = range(rows).map(() => traits.map(() => random.integer(2, 9)));
  const [capacity, setup] = [random.integer(8, 16), random.integer(0, 9)];
  const instance = { kind: 'mip', variables: [], constraints: [], coefficients: [], blocks: [] };
  const addRow = (constraint, limits, entries) => {
    instance.constraints.push({ constraint, ...limits });
    instance.coefficients.push(...entries.map(([coefficient, variable]) => ({ constraint, variable, coefficient })));
  };
  for (const copy of range(copies)) {
    const own = traits.map((trait, item) => ({ variable: `x${copy}_${item}`, ...trait }));
    instance.variables.push(...random.shuffled(own), { variable: `y${copy}`, type: 'binary', cost: setup });
    weights.forEach((row, index) => {
      const entries = row.map((weight, item) => [weight, `x${copy}_${item}`]);
      addRow(`room${copy}_${index}`, { upper: 0 }, [...entries, [-capacity, `y${copy}`]]);
      instance.blocks.push({ constraint: `room${copy}_${index}`, block: String(copy) });
    });
  }
  const share = (capacity * copies) / sum(weights[0]);
  for (const item of range(items)) {
    const demand = Math.round(share * random.uniform(0.4, 1.3));
    const limits = random.pick([{ upper: demand }, { upper: demand + 1 }, { lower: demand, upper: demand }]);
    addRow(
      `demand${item}`,
      limits,
      range(copies).map((copy) => [1, `x${copy}_${item}`]),
    );
  }
  return instance;
}

describe('dantzig-wolfe on random models', () => {
  it('agrees with enumeration', async () => {
    const property = fc.asyncProperty(blockMips, fc.boolean(), async (instance, on) => {
      await expectAnswer(instance, enumerate(checkInstance(instance)), { heuristics: on, smoothing: on });
    });
    await fc.assert(property, runs(100));
  });

  it('agrees with enumeration when the master goes on from part of a round', async () => {
    let earlyRounds = 0;
    const property = fc.asyncProperty(blockMips, async (instance) => {
      const options = { method: 'dantzig-wolfe', gap: 1e-7, workers: 4, fanOut: 'always', settings: { quorum: 0.3 } };
      const expected = enumerate(checkInstance(instance));
      const result = await solveInline(instance, options, { workers: 1 });
      expect(result.status).toBe(expected.status);
      if (expected.status === 'optimal') expectClose(result.objective, expected.objective);
      earlyRounds += result.stats.earlyRounds ?? 0;
    });
    await fc.assert(property, runs(60));
    expect(earlyRounds).toBeGreaterThan(0);
  });

  it('reaches the same root bound from parts of rounds as from whole ones', async () => {
    const instance = generateInstance(kindNamed('capacitated-lots'), 'small', 1);
    const options = { method: 'dantzig-wolfe', gap: 1e-7, workers: 4, fanOut: 'always' };
    const [whole, parts] = await Promise.all(
      [1, 0.3].map((quorum) =>
        solveInline(instance, { ...options, settings: { quorum, stop: 'bound' } }, { workers: 1 }),
      ),
    );
    expect([whole.stats.earlyRounds, parts.stats.earlyRounds > 3]).toEqual([undefined, true]);
    expectClose(parts.bound, whole.bound);
  });

  it('agrees with the monolithic model when it branches on identical blocks', async () => {
    let branched = 0;
    const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
      const instance = identicalBlocks(seed);
      const expected = await solveInline(instance, { method: 'monolithic', gap: 1e-7 });
      const { details, stats } = await expectAnswer(instance, expected, { heuristics: seed % 4 === 0 });
      expect(details.blocks.distinct).toBe(1);
      if (stats.nodes > 1) branched++;
    });
    await fc.assert(property, runs(40));
    expect(branched).toBeGreaterThan(2);
  });
});
