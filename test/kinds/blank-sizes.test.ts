import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { blankSizes } from '../../shared/kinds/glass/blank-sizes/kind.ts';
import { medianModel } from '../../shared/kinds/glass/blank-sizes/model.ts';
import { byFirstPlaces, totalWaste } from '../../shared/kinds/glass/blank-sizes/selection.ts';
import { SubsetSearch } from '../../shared/kinds/glass/blank-sizes/subsets.ts';
import { rootOf } from '../../shared/methods/tree/tree.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

it.each(['none', 'first', 'both'])("finds the optimum of the paper's matrix, 12, with %s of its bounds", (bounds) => {
  const rows = '5 10 3 14 12 6 13; 4 3 12 11 8 5 10; 2 9 7 11 14 6 2; 1 12 5 20 11 3 7; 7 11 10 2 6 9 3'
    .split('; ')
    .map((row) => row.split(' '));
  const selection = {
    waste: range(7).map((blank) => Float64Array.from(rows, (row) => row[blank])),
    orders: 5,
    size: 3,
  };
  expect(totalWaste(selection, [1, 3, 4])).toBe(35);
  const found = [];
  const onFound = (blanks, cost) => found.push(blanks.toSorted()) && cost;
  const search = new SubsetSearch(selection, { bounds, order: byFirstPlaces(selection) });
  expect(search.explore(rootOf({ chosen: [], next: 0 }).open[0], { cutoff: Infinity, onFound }, () => false)).toEqual({
    open: [],
    closedBound: 12,
  });
  expect(found.at(-1)).toEqual([0, 2, 3]);
  expectClose(solveModel(medianModel(selection)).objective, 12);
});

function awkwardOrders(seed) {
  const random = new Random(seed);
  const orders = range(4).map((order) => ({
    order: `o${order}`,
    width: random.integer(1, 8),
    length: random.integer(1, 7),
    quantity: random.integer(1, 30),
  }));
  const limits = { leastWidth: random.integer(3, 7), mostWidth: 8, leastLength: random.integer(2, 6), mostLength: 7 };
  return checkInstance({
    kind: 'blank-sizes',
    sizes: random.integer(1, 3),
    shapes: random.pick(['any', 'exact-fit']),
    ...limits,
    orders,
  });
}

/** Every set of whole sizes within the limits. */
function enumerate({ sizes, shapes, orders, leastWidth, mostWidth, leastLength, mostLength }) {
  const blanks = range(mostWidth + 1)
    .slice(leastWidth)
    .flatMap((width) =>
      range(mostLength + 1)
        .slice(leastLength)
        .map((length) => [width, length]),
    )
    .filter(
      ([width, length]) =>
        shapes === 'any' || orders.some((order) => width % order.width === 0 && length % order.length === 0),
    );
  const wasteOf = ({ width, length, quantity }, [across, along]) =>
    Math.ceil(quantity / Math.floor(across / width) / Math.floor(along / length) - 1e-9) * across * along -
    quantity * width * length;
  const best = (chosen, from) =>
    chosen.length === sizes
      ? sum(orders.map((order) => Math.min(...chosen.map((blank) => wasteOf(order, blank)))))
      : Math.min(...blanks.slice(from).map((blank, skipped) => best([...chosen, blank], from + skipped)));
  return best([], 0);
}

it('every exact method agrees with enumeration over all whole sizes', async () => {
  const runs = [
    { method: 'monolithic' },
    { method: 'benders' },
    ...['both', 'prices'].map((bounds) => ({ method: 'enumerate', settings: { bounds } })),
  ];
  const seen = new Set();
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const instance = awkwardOrders(seed);
    const optimum = enumerate(instance);
    for (const options of runs) {
      const result = await solveInline(instance, options);
      expect(result).toMatchObject(
        optimum < Infinity ? { status: 'optimal', objective: optimum } : { status: 'infeasible' },
      );
      seen.add(result.status);
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 40 });
  expect(seen.size).toBe(2);
});

it('agrees with the model at the size of the paper', async () => {
  const instance = generateInstance(blankSizes, 'large', 1);
  const [own, whole] = [
    await solveInline(instance, { method: 'enumerate' }),
    await solveInline(instance, { method: 'monolithic' }),
  ];
  expect([own.status, whole.status]).toEqual(['optimal', 'optimal']);
  expectClose(own.objective, whole.objective, 1e-4);
});

it('names an order that fits nothing, and the rules that a plan breaks', () => {
  const glass = { kind: 'blank-sizes', sizes: 1, leastWidth: 4, mostWidth: 8, leastLength: 4, mostLength: 8 };
  const orders = ['door', 'pane'].map((order) => ({ order, width: 3, length: 4, quantity: 5 }));
  expect(() => checkInstance({ ...glass, orders: [{ ...orders[0], length: 9 }] })).toThrow(
    '"door" does not fit the largest blank',
  );
  const cuts = [
    { order: 'door', width: 6, length: 8, sheets: 1 },
    { order: 'pane', width: 9, length: 8, sheets: 1 },
  ];
  expect(checkPlan(checkInstance({ ...glass, orders }), { cuts }).violations).toEqual([
    'door gets 4 of its 5 pieces',
    'there are 2 sizes of blank, of 1 allowed',
    'a blank of 9 by 8 is outside the limits',
  ]);
});
