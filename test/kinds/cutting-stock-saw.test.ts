import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { printouts } from '../../shared/report/printout.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, kindNamed } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

const kind = kindNamed('cutting-stock');
const scale = Number(process.env.LOTFAN_NUMERICS_SCALE ?? 1);
const shopWith = (tables) => ({ kind: 'cutting-stock', ...tables });
const solve = (tables, options) => solveInline(shopWith(tables), { workers: 1, ...options });

/** In whole numbers, with each rule on or off. */
function randomShop(random) {
  const maybe = (chance, entry) => (random.chance(chance) ? entry : {});
  const saw = (chance) => ({
    ...maybe(chance, { kerf: random.below(3) }),
    ...maybe(chance, { trim: random.below(3) }),
    ...maybe(chance, { minimumOffcut: random.below(9) }),
  });
  const [stockHas, ordersHave] = [random.chance(0.5), random.chance(0.6)];
  const material = (index) => ({ material: ['Oak', 'Pine'][index % 2] });
  const stock = range(random.integer(stockHas ? 2 : 1, 4)).map((index) => ({
    stock: `Board ${index}`,
    width: random.integer(index < 2 ? 15 : 4, 26),
    cost: random.pick([0, 2, 2, 3, 4]),
    ...maybe(0.6, { available: random.below(3) }),
    ...(stockHas && material(index)),
    ...saw(0.2),
  }));
  const orders = range(random.integer(1, 3)).map(() => ({
    order: `Job ${random.below(3)}`,
    width: random.pick([3, 4, 4, 6, 7, 9, 13]),
    demand: random.integer(1, 2),
    ...(ordersHave && material(random.below(2))),
  }));
  return { ...saw(0.4), stock, orders };
}

/** The cost, waste and uncut width of every way to put each piece on an open roll, on a new one or nowhere. */
function* everyPlan(shop, [piece, ...rest], rolls = [], uncut = 0) {
  const rule = (from, name) => from[name] ?? shop[name];
  const taken = ({ from, widths }, cuts) => sum(widths) + (rule(from, 'trim') ?? 0) + cuts * (rule(from, 'kerf') ?? 0);
  if (!piece) {
    const wasteOf = (roll) => {
      const left = roll.from.width - taken(roll, roll.widths.length);
      return roll.from.width - sum(roll.widths) - (left >= rule(roll.from, 'minimumOffcut') ? left : 0);
    };
    return yield { cost: sum(rolls.map(({ from }) => from.cost)), waste: sum(rolls.map(wasteOf)), uncut };
  }
  yield* everyPlan(shop, rest, rolls, uncut + piece.width);
  const fresh = shop.stock
    .filter((from) => rolls.filter((roll) => roll.from === from).length < (from.available ?? Infinity))
    .map((from) => ({ from, widths: [], material: piece.material && (from.material ?? piece.material) }));
  for (const roll of [...rolls, ...fresh]) {
    const filled = { ...roll, widths: [...roll.widths, piece.width] };
    if (roll.material === piece.material && taken(filled, roll.widths.length) <= roll.from.width)
      yield* everyPlan(shop, rest, [...rolls.filter((other) => other !== roll), filled], uncut);
  }
}

function inUnit(shop, unit) {
  const lengths = ['width', 'kerf', 'trim', 'minimumOffcut'];
  return JSON.parse(JSON.stringify(shop), (name, value) => (lengths.includes(name) ? value / unit : value));
}

describe('cutting-stock at a saw', () => {
  it.each([
    ['auto', {}, 50],
    ['dantzig-wolfe', {}, 20],
    ['monolithic', {}, 15],
    ['monolithic', { formulation: 'assignment' }, 10],
  ])('%s %j agrees with enumeration under any mix of rules', async (method, chosen, runs) => {
    const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
      const random = new Random(seed);
      const [shop, unit, partial] = [randomShop(random), random.pick([1, 1, 10, 8]), random.chance(0.4)];
      const pieces = shop.orders.flatMap((order) => range(order.demand).map(() => order));
      const plans = [...everyPlan(shop, pieces)];
      const result = await solve(inUnit(shop, unit), { method, gap: 1e-9, settings: { ...chosen, partial } });
      const whole = plans.filter(({ uncut }) => uncut === 0);
      if (whole.length === 0 && !partial) return result.status === 'infeasible';

      expect(result.status).toBe('optimal');
      const { cutList, stockUsed, uncut: left } = result.answers;
      const uncut = Math.round(unit * sum((left?.rows ?? []).map(({ width, demand }) => width * demand)));
      const least = (among, figure) => among.reduce((best, plan) => Math.min(best, figure(plan)), Infinity);
      if (whole.length > 0) expect(uncut).toBe(0);
      const price = uncut > 0 ? result.breakdown.uncut / uncut : 0;
      expectClose(
        result.objective,
        least(uncut > 0 ? plans : whole, (plan) => plan.cost + price * plan.uncut),
      );
      for (const { order, width } of shop.orders) {
        const count = (rows, column) =>
          sum(rows.filter((row) => row.order === order && row.width === width / unit).map((row) => row[column]));
        const ordered = count(inUnit(shop, unit).orders, 'demand');
        expect(count(cutList.rows, 'inAll') + count(left?.rows ?? [], 'demand')).toBe(ordered);
      }
      // Two materials may share the same totals in other ways, which are not compared.
      if (method !== 'auto' || (uncut > 0 && shop.orders[0].material)) return;
      const equals = plans.filter((plan) => plan.cost === result.breakdown.rolls && plan.uncut === uncut);
      expectClose(
        unit * sum(stockUsed.rows.map(({ waste }) => waste)),
        least(equals, ({ waste }) => waste),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: runs * scale });
  });

  it('takes a kerf between pieces and none after the last', async () => {
    const orders = [{ order: 'Leg', width: 248, demand: 4 }];
    expect((await solve({ kerf: 3, stock: [{ width: 1001 }], orders })).objective).toBe(1);
    expect((await solve({ kerf: 3, stock: [{ width: 1000 }], orders })).objective).toBe(2);
  });

  it('gives a cut list with names and true lengths, and a stock that serves next time', async () => {
    const settings = { kerf: 0.125, trim: 0.5, minimumOffcut: 12 };
    const stock = [
      { stock: 'Board', width: 96, cost: 20, available: 3, material: 'Oak' },
      { stock: 'Board', width: 30, cost: 0, available: 1, material: 'oak ' },
    ];
    const orders = [
      { order: 'Table', width: 23.625, demand: 2, material: 'Oak' },
      { order: 'Stool', width: 23.625, demand: 1, material: 'OAK' },
    ];
    const { objective, plan, answers } = await solve({ ...settings, stock, orders });
    expect(objective).toBe(20);
    expect(answers.cutList.rows.map(({ order, width, inAll }) => [order, width, inAll])).toEqual([
      ['Table', 23.625, 2],
      ['Stool', 23.625, 1],
      ['offcut to keep', 24.25, 1],
    ]);
    const [{ spans }] = kind.pictures(checkInstance(shopWith({ ...settings, stock, orders })), plan);
    expect(spans.map(({ name }) => name)).toEqual([
      '23.625 · Table',
      '23.625 · Table',
      '23.625 · Stool',
      'waste',
      'offcut',
    ]);
    expect(answers.nextStock.rows).toEqual([
      { stock: 'Oak offcut 24.25', width: 24.25, cost: 0, available: 1, material: 'Oak', trim: 0 },
      { ...stock[0], available: 2 },
      { ...stock[1], stock: 'Board (2)' },
    ]);
    const { 'cutList.html': printed } = printouts(kind, { answers, job: '7' });
    expect(printed.replace(/<[^>]*>/g, ' ')).toMatch(
      /stock width\s+96\s+material\s+Oak\s+trim\s+0.5\s+Table\s+23.625\s+2\s/,
    );
    const next = await solve({
      ...settings,
      stock: answers.nextStock.rows,
      orders: [{ width: 24.25, demand: 2, material: 'Oak' }],
    });
    expect(next.objective).toBe(0);
  });

  it('cuts the most that short stock allows, and lists the rest', async () => {
    const orders = [
      { order: 'Post', width: 700, demand: 1 },
      { order: 'Rail', width: 500, demand: 2 },
    ];
    const shop = { stock: [{ width: 1000, cost: 5, available: 1 }], orders };
    expect((await solve(shop)).details.infeasibility.at(-1)).toContain('partial=true');
    const { status, breakdown, answers, notes, plan } = await solve(shop, { settings: { partial: 'true' } });
    expect([status, breakdown.rolls, answers.uncut.rows]).toEqual(['optimal', 5, [orders[0]]]);
    expect(notes.join()).toContain('Left uncut: 1 of 3 pieces');
    expect(checkPlan(checkInstance(shopWith(shop)), plan).violations).toHaveLength(1);
  });

  it('names the rules of the saw that a plan breaks', () => {
    const stock = [
      { stock: 'Pine', width: 100, material: 'Pine' },
      { stock: 'Oak', width: 100, material: 'Oak' },
    ];
    const instance = checkInstance(
      shopWith({ kerf: 2, stock, orders: [{ order: 'Rail', width: 50, demand: 2, material: 'Oak' }] }),
    );
    const patterns = [
      { pattern: '1', stock: 'Pine', rolls: 1 },
      { pattern: '2', stock: 'Elm', rolls: 1 },
    ];
    expect(checkPlan(instance, { patterns, cuts: [{ pattern: '1', width: 50, count: 2 }] }).violations).toEqual([
      'pattern 2 is cut from Elm, which is no stock',
      'pattern 1 is 102 wide with kerf and trim, and Pine only 100',
      '0 pieces of width 50 in Oak are cut for Rail, and 2 are ordered',
    ]);
  });

  it.each([
    [{ material: 'Elm' }, /no stock is of "Elm"; the stock is of "Oak"/],
    [{}, /material.*is missing/],
    [{ material: 'Oak', width: 95 }, /95 is wider than the widest roll of Oak, 90 after its trim/],
  ])('refuses the order %j', (order, message) => {
    const orders = [
      { width: 5, demand: 1, material: 'Oak' },
      { width: 6, demand: 1, ...order },
    ];
    expect(() => checkInstance(shopWith({ stock: [{ width: 100, trim: 10, material: 'Oak' }], orders }))).toThrow(
      message,
    );
  });

  it('says what it assumes when only one table names materials', () => {
    const rows = ['Oak', 'Pine'].map((material) => ({ width: 10, material }));
    const remarksOn = (stock, orders) =>
      kind.remarks(checkInstance(shopWith({ stock, orders: orders.map((row) => ({ ...row, demand: 1 })) })));
    expect(remarksOn([{ width: 20 }], rows)).toEqual([expect.stringContaining('The stock names no material')]);
    expect(remarksOn(rows, [{ width: 5 }])).toEqual([expect.stringContaining('The orders name no material')]);
  });

  it('goes on with each material from shift to shift', async () => {
    const instance = generateInstance(kind, 'small', 1, 'sawmill');
    const timing = { shift: 0.3, checkpoint: 0.01 };
    const { plan, stats, objective, bound } = await solveInline(instance, { timeLimit: 1.5 }, { timing });
    expect(plan).not.toBeNull();
    expect(stats.resumedColumns).toBeGreaterThan(0);
    expect(bound).toBeLessThanOrEqual(objective);
  });
});
