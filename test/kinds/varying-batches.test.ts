import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { demandRows, pairRows } from '../../shared/planning/common-tables.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, problemOf } from '../support/instances.ts';
import { solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

function lineWithVaryingBatches(random) {
  const names = ['A', 'B', 'C'];
  return checkInstance({
    kind: 'discrete-lots',
    periods: 4,
    idling: random.pick(['keeps-setup', 'loses-setup']),
    initialSetup: random.pick([undefined, 'idle', 'B']),
    products: names.map((product) => ({
      product,
      batchSize: 2,
      holdingCost: random.below(3),
      startCost: random.below(9),
      stopCost: random.below(9),
    })),
    changeovers: pairRows(names, () => random.pick([0, 1, 20])),
    demand: demandRows(
      names,
      names.map(() => range(4).map((period) => (period > 1 ? random.below(2) : 0))),
    ),
    productPeriods: names.map((product) => ({
      product,
      period: random.integer(1, 4),
      batchSize: random.pick([0, 1, 3]),
    })),
  });
}

it('discrete lots with capacity by period agree with enumeration', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const line = lineWithVaryingBatches(new Random(seed));
    const { evaluate, formulations } = problemOf(line);
    const costs = range(4 ** 4).map((code) => {
      const lots = range(4).flatMap((at) => {
        const [product, period] = ['ABC'[(code >> (2 * at)) & 3], at + 1];
        const own = line.productPeriods.find((row) => row.product === product && row.period === period);
        return product ? { product, period, quantity: own?.batchSize ?? 2 } : [];
      });
      const { objective, violations } = evaluate({ lots });
      return violations.length > 0 ? Infinity : objective;
    });
    const { model, decode, encode } = formulations.dlsp1();
    const { objective, values } = solveModel(model, { gap: 0 });
    expect(objective).toBeCloseTo(Math.min(...costs));
    if (!values) return;
    expect(evaluate(decode(values)).objective).toBeCloseTo(objective);
    expect(decode(encode(decode(values)))).toEqual(decode(values));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it('auto solves them, and the beam says why it cannot', async () => {
  const line = lineWithVaryingBatches(new Random(2));
  expect((await solveInline(line)).stopReason).toBe('proven');
  await expect(solveInline(line, { method: 'beam' })).rejects.toThrow(/batches of one size/);
});
