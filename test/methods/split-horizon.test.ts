import { beforeAll, expect, it } from 'vitest';
import { priceRows, solveStretch } from '../../shared/methods/split-horizon/stretches.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** Two products and a common part over six periods, on hours that setups make scarce. */
function shop(seed) {
  const random = new Random(seed);
  const products = ['a', 'b', 'part'].map((product) => ({
    product,
    hoursPerUnit: 1,
    setupHours: random.integer(2, 6),
    setupCost: random.integer(0, 20),
    holdingCost: random.integer(1, 4),
    openingStock: random.below(3),
    backlogCost: product === 'part' ? undefined : random.integer(3, 12),
  }));
  return checkInstance({
    kind: 'capacitated-lots',
    periods: 6,
    hours: random.integer(16, 24),
    products,
    components: ['a', 'b'].map((product) => ({ product, component: 'part', quantity: 1 })),
    demand: ['a', 'b'].flatMap((product) =>
      range(6).map((period) => ({ product, period: period + 1, quantity: random.below(6) })),
    ),
  });
}

it.each(range(3))('adds the gains of stretches to a bound between the LP and the optimum (seed %i)', async (seed) => {
  const problem = problemOf(shop(seed));
  const optimum = solveModel(problem.formulations.plain().model).objective;
  const context = { problem, secondsLeft: () => 60, prove() {} };
  const strengthened = { formulation: 'tight', cuts: [] };
  const { prices } = priceRows.run(strengthened, context);
  const boundBy = (length) =>
    prices.bound +
    sum(
      range(6 / length).map((place) => {
        const stretch = { first: place * length, end: (place + 1) * length };
        return solveStretch.run({ ...strengthened, ...stretch, prices, others: 0, seconds: 60 }, context);
      }),
    );
  expect(boundBy(3)).toBeGreaterThan(prices.bound);
  for (const length of [1, 2, 3]) expect(boundBy(length)).toBeLessThan(optimum + 1e-6);
  const result = await solveInline(shop(seed), { method: 'split-horizon', gap: 1e-6 });
  expect(result.status).toBe('optimal');
  expectClose(result.objective, optimum, 1e-5);
});
