import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, readInstance } from '../support/instances.ts';
import { solveInline } from '../support/solve.ts';

const read = (text) => readInstance({ name: 'rolls.txt', bytes: Buffer.from(text) }, 'cutting-stock');

function randomShop(seed) {
  const random = new Random(seed);
  const unit = random.pick([1, 10]);
  const stock = [20, 15].slice(0, random.integer(1, 2)).map((width) => ({
    stock: `Roll ${width}`,
    width: width / unit,
    cost: random.integer(3, 9),
    ...(random.chance(0.3) && { available: random.below(4) }),
  }));
  const order = (index) => ({ order: `Order ${index}`, width: random.integer(3, 13) / unit, demand: random.below(3) });
  return { kind: 'cutting-stock', stock, orders: range(random.integer(1, 4)).map(order) };
}

/** Puts each piece on every open roll in turn, and on a new roll of every stock. */
function leastCost(stock, [piece, ...rest], rolls = []) {
  if (piece === undefined) return sum(rolls.map(({ from }) => from.cost));
  const spare = stock.filter(
    (from) => rolls.filter((roll) => roll.from === from).length < (from.available ?? Infinity),
  );
  const choices = [...rolls, ...spare.map((from) => ({ from, room: from.width }))].filter(
    ({ room }) => piece <= room + 1e-9,
  );
  const after = (roll) => [...rolls.filter((other) => other !== roll), { ...roll, room: roll.room - piece }];
  return Math.min(...choices.map((roll) => leastCost(stock, rest, after(roll))));
}

describe('cutting-stock', () => {
  it("reads both of BPPLIB's layouts alike", async () => {
    const instance = await read('2\r\n100\r\n45\t2\r\n30\t1\r\n');
    expect(instance.orders.map(({ width, demand }) => [width, demand])).toEqual([
      [45, 2],
      [30, 1],
    ]);
    expect(await read('3\n100\n45\n45\n30\n')).toEqual(instance);
  });

  it.each([
    ['2\n100\n45 2\n130 1\n', /line 4.*130 wide/],
    ['3\n100\n45 2\n30 1\n', /ends before item 3/],
    ['2\n100\n45 2\n30\n', /line 4.*expected 2 numbers/],
  ])('refuses %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it('names the rules that a plan breaks', () => {
    const stock = [{ stock: 'Jumbo', width: 100, available: 1 }];
    const instance = checkInstance({
      kind: 'cutting-stock',
      stock,
      orders: [{ order: 'Labels', width: 40, demand: 7 }],
    });
    const plan = { patterns: [{ pattern: '1', rolls: 2 }], cuts: [{ pattern: '1', width: 40, count: 3 }] };
    expect(checkPlan(instance, plan).violations).toEqual([
      'pattern 1 is 120 wide, and Jumbo only 100',
      '2 rolls of Jumbo are cut, and 1 are available',
      '6 pieces of width 40 are cut for Labels, and 7 are ordered',
    ]);
  });

  it.each([
    ['dantzig-wolfe', 60],
    ['monolithic', 20],
  ])('%s agrees with enumeration, and cuts no piece too many', async (method, numRuns) => {
    const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
      const shop = randomShop(seed);
      const pieces = shop.orders.flatMap(({ width, demand }) => range(demand).map(() => width));
      const least = leastCost(shop.stock, pieces);
      const { status, objective, plan } = await solveInline(shop, { method, workers: 1 });
      expect([status, objective]).toEqual(least < Infinity ? ['optimal', least] : ['infeasible', null]);
      if (!plan) return;
      const rolls = new Map(plan.patterns.map((row) => [row.pattern, row.rolls]));
      expect(sum(plan.cuts.map(({ pattern, count }) => count * rolls.get(pattern)))).toBe(pieces.length);
    });
    await fc.assert(property, { seed: 1, numRuns });
  });
});
