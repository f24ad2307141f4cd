import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fittedPlan } from '../../shared/instances/fitted-plan.ts';
import { readPlan } from '../../shared/instances/read-plan.ts';
import { rollInstance } from '../../shared/instances/roll.ts';
import { answersOf } from '../../shared/planning/answers/answers.ts';
import { compare } from '../../shared/report/comparison/comparison.ts';
import { planWorkbook, planZip } from '../../shared/report/plan-files.ts';
import { checkInstance, checkPlan, kindNamed } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

const kind = kindNamed('plant');
const lot = (machine, period, product, quantity) => ({ machine, period, product, quantity });
const order = (name, period, quantity, product = 'jar') => ({ order: name, product, period, quantity });

/** From Friday. Each machine makes 10 an hour, and a jar takes one of jam. */
const jamWorks = (changes = {}) =>
  checkInstance({
    kind: 'plant',
    periods: 5,
    start: '2027-01-22',
    periodLength: 'day',
    products: [
      { product: 'jar', holdingCost: 1, backlogCost: 10 },
      { product: 'tin', holdingCost: 1, backlogCost: 10 },
      { product: 'jam', holdingCost: 1, shelfLife: 3 },
    ],
    machines: [{ machine: 'cooker' }, { machine: 'filler', setUpFor: 'tin', overtimeHours: 1, overtimeCost: 5 }],
    shifts: ['cooker', 'filler'].flatMap((machine) => [
      { machine, days: 'Mon-Fri', from: '06:00', to: '10:00' },
      { machine, days: 'Mon-Fri', from: '11:00', to: '15:00' },
    ]),
    rates: [
      { machine: 'cooker', product: 'jam', hoursPerUnit: 0.1 },
      { machine: 'filler', product: 'jar', hoursPerUnit: 0.1, setupHours: 0.5 },
      { machine: 'filler', product: 'tin', hoursPerUnit: 0.1, setupHours: 0.5 },
    ],
    components: [{ product: 'jar', component: 'jam', quantity: 1 }],
    ...changes,
  });

const tablesOf = (instance, plan) => answersOf(kind, instance, plan);
const timesOf = ({ schedule }) =>
  schedule.rows.map(({ start, end, task, product }) => `${start} ${end} ${task} ${product}`);

describe('the schedule', () => {
  test('follows the shifts, and a lot waits until its components are made', () => {
    const tables = tablesOf(jamWorks(), { lots: [lot('cooker', 1, 'jam', 40), lot('filler', 1, 'jar', 30)] });
    expect(timesOf(tables)).toEqual([
      '2027-01-22 06:00 2027-01-22 10:00 lot jam',
      '2027-01-22 06:00 2027-01-22 06:30 changeover jar',
      '2027-01-22 09:00 2027-01-22 13:00 lot jar',
    ]);
    expect(tables.schedule.rows[2].remark).toBe('Waits for jam.');
  });

  test('lets a lot take its component as it is made, if it has no time to wait for all', () => {
    const tables = tablesOf(jamWorks(), { lots: [lot('cooker', 1, 'jam', 60), lot('filler', 1, 'jar', 60)] });
    expect(timesOf(tables)[2]).toBe('2027-01-22 08:00 2027-01-22 15:00 lot jar');
    expect(tables.schedule.rows[2].remark).toBe('Waits for jam. Takes jam as it is made.');
  });

  test('says where waiting for a batch pushes a lot past its period, and so does the order', () => {
    const { rates } = jamWorks();
    const instance = jamWorks({
      rates: rates.with(0, { ...rates[0], lotMultiple: 60 }),
      demand: [order('SO-1', '2027-01-22', 60)],
    });
    const tables = tablesOf(instance, { lots: [lot('cooker', 1, 'jam', 60), lot('filler', 1, 'jar', 60)] });
    expect(timesOf(tables)[2]).toBe('2027-01-22 13:00 2027-01-25 10:00 lot jar');
    expect(tables.schedule.rows[2].remark).toMatch(/cannot be kept within its period: it ends 4 working/);
    expect(tables.orders.rows[0]).toMatchObject({
      filled: '2027-01-25',
      reason: expect.stringMatching(/on the schedule/),
    });
  });

  test('says where a component is made only after the lot that needs it', () => {
    const rates = ['jar', 'jam', 'tin'].map((product) => ({ machine: 'filler', product, hoursPerUnit: 0.1 }));
    const { schedule } = tablesOf(jamWorks({ rates }), {
      lots: [lot('filler', 1, 'jar', 5), lot('filler', 1, 'jam', 5)],
    });
    expect(schedule.rows[0].remark).toMatch(/cannot be kept: there is not yet enough jam/);
  });

  test('puts overtime after the last shift', () => {
    const tables = tablesOf(jamWorks(), { lots: [lot('filler', 1, 'tin', 90), lot('filler', 4, 'tin', 10)] });
    expect(timesOf(tables)).toEqual([
      '2027-01-22 06:00 2027-01-22 16:00 lot tin',
      '2027-01-25 06:00 2027-01-25 07:00 lot tin',
    ]);
    expect(tables.load.rows.find(({ overtime }) => overtime)).toMatchObject({
      machine: 'filler',
      date: '2027-01-22',
      overtime: 1,
    });
  });

  test('counts hours into the period where there is no calendar', () => {
    const machines = ['cooker', 'filler'].map((machine) => ({ machine, hours: 400 }));
    const lots = [lot('cooker', 2, 'jam', 20), lot('filler', 2, 'jar', 20)];
    expect(timesOf(tablesOf(jamWorks({ start: undefined, shifts: [], machines }), { lots }))).toEqual([
      '0 2 lot jam',
      '2 4 lot jar',
    ]);
  });
});

describe('a late order', () => {
  test('names the machine that was full, and the day on which it is filled', () => {
    const instance = jamWorks({ demand: [order('SO-1', 1, 50, 'tin'), order('SO-2', '2027-01-22', 70, 'tin')] });
    const { orders, late } = tablesOf(instance, { lots: [lot('filler', 1, 'tin', 90), lot('filler', 4, 'tin', 30)] });
    expect(orders.rows[0]).toEqual({
      order: 'SO-1',
      product: 'tin',
      quantity: 50,
      due: '2027-01-22',
      filled: '2027-01-22',
    });
    const reason = 'filler is full in period 1 (2027-01-22)';
    expect(late.rows).toEqual([
      { order: 'SO-2', product: 'tin', due: '2027-01-22', quantity: 30, filled: '2027-01-25', periodsLate: 3, reason },
    ]);
  });

  test('names the material that was missing', () => {
    const { products, rates } = jamWorks();
    const instance = jamWorks({
      products: products.with(2, { product: 'jam', holdingCost: 1, purchaseCost: 2, leadTime: 3 }),
      rates: rates.slice(1),
      demand: [order('SO-1', 1, 20), order('SO-2', 5, 5)],
    });
    const plan = { lots: [lot('filler', 4, 'jar', 20)], purchases: [{ product: 'jam', period: 1, quantity: 20 }] };
    const { late, buy } = tablesOf(instance, plan);
    expect(late.rows[0].reason).toBe('jam is missing: its lead time is 3 periods');
    expect(late.rows[1].filled).toBeUndefined();
    expect(buy.rows).toEqual([
      { orderOn: '2027-01-22', product: 'jam', quantity: 20, arrives: '2027-01-25', cost: 40 },
    ]);
  });
});

test('a workbook and CSV files with all these tables read back as the plan', async () => {
  const instance = jamWorks({ demand: [order('SO-1', 1, 100)] });
  const result = await solveInline(instance, { method: 'monolithic' });
  expect(Object.keys(result.answers).sort()).toEqual(['balance', 'late', 'load', 'orders', 'schedule']);
  for (const bytes of [await planWorkbook(kind, result), planZip(kind, result)]) {
    const { plan } = await readPlan(kind, instance, { name: 'plan', bytes });
    expectClose(checkPlan(instance, plan).objective, result.objective);
  }
});

describe('rolling on', () => {
  const instance = jamWorks({ demand: [order('SO-1', '2027-01-22', 30), order('SO-2', 5, 10), order('SO-3', 7, 5)] });
  const plan = { lots: [lot('cooker', 1, 'jam', 50), lot('filler', 1, 'jar', 20), lot('filler', 4, 'jar', 20)] };

  test('moves stock with its age, setups, open orders and dates', () => {
    const { instance: next, notes } = rollInstance(kind, instance, { plan }, 2);
    expect(next).toMatchObject({
      start: '2027-01-24',
      periods: 5,
      agedStock: [{ product: 'jam', age: 2, quantity: 30 }],
      machines: [{ setUpFor: 'jam' }, { setUpFor: 'jar' }],
      demand: [order('SO-1', '2027-01-22', 10), order('SO-2', 3, 10), order('SO-3', 5, 5)],
    });
    expect(notes).toEqual(['1 order is still open, and due at once.']);
    expect(checkPlan(next, { lots: [lot('filler', 3, 'jar', 20)] }).violations).toEqual([
      expect.stringMatching(/jam, period 3: 20 short/),
    ]);
  });

  test("the model knows the stock's age, and last week's plan is matched by date", async () => {
    const { instance: next, plan: rest } = rollInstance(kind, instance, { plan }, 2);
    expect(fittedPlan(kind, next, { plan, firstDay: '2027-01-22' }).plan).toEqual(rest);
    const result = await solveInline(next, {
      method: 'monolithic',
      start: { plan, details: { firstDay: '2027-01-22' } },
    });
    expect(result).toMatchObject({
      status: 'optimal',
      details: { firstDay: '2027-01-24', start: { isRepaired: false } },
    });
  });

  test('a comparison of two weeks holds lots against each other by date', () => {
    const next = rollInstance(kind, instance, { plan }, 2);
    const known = { kind: 'plant', settings: {}, breakdown: {}, objective: 1, bound: 1, gap: 0 };
    const scenarios = [{ instance, plan }, next].map(({ instance: data, plan: own }) => ({
      name: data.start,
      instance: data,
      result: { ...known, plan: own, details: { firstDay: data.start } },
    }));
    const { tables, notes } = compare(kind, scenarios);
    expect(tables.moved).toMatchObject({ about: expect.stringMatching(/Of the 1 lots .* keeps 1\./), rows: [] });
    expect(notes).toEqual([expect.stringMatching(/begin on different days/)]);
  });

  test.each([
    [{ plan }, 6, /from 1 to 5/],
    [{ plan }, 0.5, /whole number/],
    [{ plan, details: { firstDay: '2027-01-15' } }, 1, /begins on 2027-01-15/],
    [{ plan: { lots: plan.lots.slice(1) } }, 1, /cannot be followed: product jam/],
  ])('refuses what cannot be, case %#', (given, periods, message) => {
    expect(() => rollInstance(kind, instance, given, periods)).toThrow(message);
  });

  test('leaves the rest of any plan as it was', () => {
    const periods = 6;
    const count = (max) => fc.integer({ min: 0, max });
    const byPeriod = fc.array(fc.oneof(fc.constant(0), count(9)), { minLength: periods, maxLength: periods });
    const rules = fc.record({
      leadTime: count(2),
      shelfLife: fc.option(count(3), { nil: undefined }),
      openingStock: count(9),
    });
    const cases = fc.record({
      rules,
      made: byPeriod,
      bought: byPeriod,
      due: byPeriod,
      isDated: fc.boolean(),
      passed: count(3),
    });
    const rowsOf = (units) =>
      units.map((quantity, at) => ({ product: 'jam', period: at + 1, quantity })).filter((row) => row.quantity);
    const balanceOf = (data, own, after) =>
      tablesOf(data, own)
        .balance.rows.filter(({ period }) => period > after && period <= after + 2)
        .map(({ period, stock, backlog, waste = 0 }) => [period - after, stock, backlog, waste])
        .filter(([, ...figures]) => figures.some(Boolean));
    const holds = ({ rules, made, bought, due, isDated, passed }) => {
      const data = checkInstance({
        kind: 'plant',
        periods,
        start: isDated ? '2027-01-04' : undefined,
        products: [{ product: 'jam', holdingCost: 1, backlogCost: 3, purchaseCost: 1, ...rules }],
        machines: [{ machine: 'cooker', hours: 9 }],
        rates: [{ machine: 'cooker', product: 'jam', hoursPerUnit: 1 }],
        demand: rowsOf(due),
      });
      const whole = { lots: rowsOf(made).map((row) => ({ ...row, machine: 'cooker' })), purchases: rowsOf(bought) };
      // In two steps, so that aged stock is rolled on too.
      const once = rollInstance(kind, data, { plan: whole }, 1);
      const twice = passed > 0 ? rollInstance(kind, once.instance, once, passed) : once;
      expect(balanceOf(twice.instance, twice.plan, 0)).toEqual(balanceOf(data, whole, passed + 1));
    };
    fc.assert(fc.property(cases, holds), { seed: 1, numRuns: 100 });
  });
});
