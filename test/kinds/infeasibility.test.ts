import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { findConflict } from '../../shared/model/conflict.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { summary } from '../../shared/report/progress.ts';
import { renderReport } from '../../shared/report/report.ts';
import { now } from '../../shared/support/time.ts';
import { kindNamed, problemOf } from '../support/instances.ts';
import { plantWith } from '../support/names.ts';
import { solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

async function reasonsFor(instance, method = 'monolithic') {
  const result = await solveInline(instance, { method });
  expect(result.status).toBe('infeasible');
  return result.details.infeasibility;
}

describe('parallel-lines', () => {
  const plant = plantWith(['Tea', 'Coffee']);
  const withMinimumLot = (minimumLot) => ({ ...plant, rates: [plant.rates[0], { ...plant.rates[1], minimumLot }] });

  it('names the machine that cannot start, whatever the method, in the summary and the report', async () => {
    const instance = withMinimumLot(60);
    const result = await solveInline(instance, { method: 'search' });
    expect(result.status).toBe('infeasible');
    expect(summary(result)).toMatch(/why +Machine "Coffee" .* has 10 hours, .* takes 20\./);
    expect(renderReport({ name: 'plant', kind: kindNamed(instance.kind), instance, result, events: [] })).toContain(
      'Machine &quot;Coffee&quot; must',
    );
  });

  it('sees no obstacle in a lot that just fits', () => {
    expect(problemOf(withMinimumLot(30)).obstacles()).toEqual([]);
  });

  it('names the stock that overfills the warehouse', async () => {
    const products = [plant.products[0], { ...plant.products[1], openingStock: 9 }];
    expect(await reasonsFor({ ...plant, products, warehouseCapacity: 8 })).toEqual([
      expect.stringMatching(/holds 8.* 9 of "Coffee"/),
    ]);
  });

  it('reads a conflict that no quick check sees through the tags', async () => {
    expect(await reasonsFor({ ...withMinimumLot(20), warehouseCapacity: 8 })).toEqual([
      'No plan can keep all of these at once:',
      'the rules for machine "Coffee" in period 1',
      'the rules for product "Coffee" in period 1',
      'the limits on what is shared (capacity, storage or material) in period 1',
    ]);
  });
});

describe('mip', () => {
  const model = (type, constraints) => ({
    kind: 'mip',
    variables: ['x', 'y', 'z'].map((variable) => ({ variable, type, upper: 4 })),
    constraints: constraints.map(([constraint, , limits]) => ({ constraint, ...limits })),
    coefficients: constraints.flatMap(([constraint, row]) =>
      Object.entries(row).map(([variable, coefficient]) => ({ constraint, variable, coefficient })),
    ),
  });
  const harmless = ['harmless', { x: 1, z: 1 }, { upper: 7 }];

  it('names constraints and bounds', async () => {
    const constraints = [harmless, ['need', { x: 1, y: 1 }, { lower: 6 }], ['cap', { y: 1 }, { upper: 1 }]];
    expect((await reasonsFor(model('continuous', constraints))).slice(1)).toEqual([
      'constraint "need" is at least 6',
      'constraint "cap" is at most 1',
      'variable "x" is from 0 to 4',
    ]);
  });

  it('says when only whole numbers are at fault', async () => {
    expect(await reasonsFor(model('integer', [harmless, ['odd', { x: 2, y: 2 }, { lower: 3, upper: 3 }]]))).toEqual([
      'No plan in whole numbers can keep this:',
      'constraint "odd" is exactly 3',
    ]);
  });
});

it('finds a conflict exactly where enumeration finds no solution, and keeps only rows that rule all out', () => {
  const coefficient = fc.integer({ min: -3, max: 3 });
  const rows = fc.array(fc.tuple(coefficient, coefficient, coefficient, coefficient), { minLength: 3, maxLength: 6 });
  const points = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);
  const isSolvable = (kept) =>
    points.some(([x, y, z]) => kept.every(([a, b, c, most]) => a * x + b * y + c * z <= most));
  const agrees = fc.property(rows, (all) => {
    const builder = new ModelBuilder();
    const columns = [builder.binary(), builder.binary(), builder.binary()];
    for (const row of all)
      builder.atMost(
        columns.map((column) => [row[column], column]),
        row[3],
      );
    const conflict = findConflict(builder.build(), { deadline: now() + 60, groupOf: (row) => row, withBounds: false });
    expect(conflict === undefined).toBe(isSolvable(all));
    if (conflict) expect(isSolvable(conflict.rows.map((row) => all[row]))).toBe(false);
  });
  fc.assert(agrees, { seed: 1, numRuns: 40 });
});

describe('cutting-stock', () => {
  const shop = (available, ...orders) => ({
    kind: 'cutting-stock',
    stock: [
      { stock: 'Wide', width: 10, available },
      { stock: 'Narrow', width: 3 },
    ],
    orders: orders.map(([order, width, demand]) => ({ order, width, demand })),
  });

  it('names the orders for which the wide rolls are too few', async () => {
    expect(await reasonsFor(shop(2, ['Ash', 7, 2], ['Elm', 6, 1], ['Oak', 2, 50]), 'auto')).toEqual([
      'Orders "Ash" and "Elm" need 3 pieces, but the rolls that are wide enough (2 of "Wide") give 2 at most.',
      'The setting partial=true cuts what the stock allows, and lists the rest.',
    ]);
  });

  it('sees no obstacle in rolls that just suffice', async () => {
    expect((await solveInline(shop(2, ['Ash', 6, 2], ['Elm', 4, 2], ['Oak', 2, 5]))).status).toBe('optimal');
  });
});

describe('continuous-plant', () => {
  const plant = (quantity) => ({
    kind: 'continuous-plant',
    periods: 3,
    hoursPerPeriod: 10,
    holdingCost: 0,
    products: [{ product: 'Resin', rate: 2, price: 1, operatingCost: 0, openingStock: 5 }],
    demand: [{ product: 'Resin', period: 2, quantity }],
  });

  it('names the period by which demand outruns the hours, but not one that just fits', async () => {
    expect(await reasonsFor(plant(47))).toEqual([
      'The demand of periods 1 to 2 takes at least 21 hours, and there are only 20.',
      'The hours are needed for "Resin" (21 h).',
    ]);
    expect((await solveInline(plant(45), { method: 'monolithic' })).status).toBe('optimal');
  });
});
