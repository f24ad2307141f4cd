import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { Sequencer } from '../../shared/kinds/lot-sizing/discrete-lots/beam/sequencer.ts';
import { windowOf } from '../../shared/kinds/lot-sizing/discrete-lots/beam/windows.ts';
import { pigmentData } from '../../shared/kinds/lot-sizing/discrete-lots/formats.ts';
import { greedySchedule } from '../../shared/kinds/lot-sizing/discrete-lots/greedy.ts';
import { costOf } from '../../shared/kinds/lot-sizing/discrete-lots/line.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { demandRows, pairRows } from '../../shared/planning/common-tables.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, problemOf, readInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const kind = 'discrete-lots';
const table = (text) => text.split(';').map((row) => row.trim().split(' ').map(Number));
const digits = (text) => text.split(' ').map((row) => [...row].map(Number));
const idling = { idling: 'loses-setup', initialSetup: 'idle' };
const rootBound = async (instance, settings) =>
  (await solveInline(instance, { method: 'cut-and-branch', settings: { ...settings, stop: 'bound' } })).details
    .rootBound;

const ceschia = checkInstance(
  pigmentData(digits('00000101 00110010 00000010'), [10, 15, 12], table('0 131 109; 193 0 175; 101 136 0')),
  kind,
);

describe('the example of Ceschia et al. (2017)', () => {
  it.each([
    ['auto', {}],
    ['search', { moves: 'paper' }],
    ['warm-start', { start: 'greedy', formulation: 'milp1' }],
    ['warm-start', { start: 'annealing', moves: 'paper', share: 0.02, formulation: 'milp3' }],
  ])('costs 375 by %s %j', async (method, settings) => {
    const { objective, plan } = await solveInline(ceschia, {
      method,
      settings,
      timeLimit: method === 'search' ? 0.5 : 10,
    });
    expect(objective).toBe(375);
    expect(plan.lots.map(({ product }) => product).join('')).toBe('222311');
  });

  it.each([
    ['milp1', 51.9583],
    ['milp2', 97.5],
    ['milp3', 375],
  ])('has the LP bound of %s', (name, bound) => {
    expectClose(solveModel(relaxed(problemOf(ceschia).formulations[name]().model)).objective, bound, 1e-5);
  });
});

describe('the example of Gicquel et al. (2009)', () => {
  const matrices = { size: table('0 100 200; 0 0 200; 0 100 0'), liquid: table('0 10 10; 0 0 20; 0 10 0') };
  const bottling = {
    kind,
    ...pigmentData(digits('0100100100 0000000001 0000110101 0001000000'), [7, 8, 5, 10], digits('0000 0000 0000 0000')),
    ...idling,
    changeovers: [],
    attributes: ['11', '12', '21', '22'].flatMap((values, product) =>
      Object.keys(matrices).map((attribute, place) => ({
        product: String(product + 1),
        attribute,
        value: values[place],
      })),
    ),
    attributeChanges: Object.entries(matrices).flatMap(([attribute, costs]) =>
      pairRows(['idle', '1', '2'], (from, to) => costs[from][to]).map((row) => ({ attribute, ...row })),
    ),
  };

  it.each([
    [528, {}],
    [418, { initialSetup: undefined }],
    [488, { attributeCosts: 'maximum' }],
  ])('costs %i with %j', async (optimum, changes) => {
    for (const options of [
      { method: 'beam' },
      ...['dlsp1', 'dlsp2'].map((formulation) => ({ method: 'monolithic', settings: { formulation } })),
    ]) {
      expect(await solveInline({ ...bottling, ...changes }, options)).toMatchObject({
        status: 'optimal',
        objective: optimum,
      });
    }
  });

  it('has the bounds of DLSP1* and DLSP2*', async () => {
    expectClose(await rootBound(bottling, { formulation: 'dlsp1' }), 448.25);
    expectClose(await rootBound(bottling, { formulation: 'dlsp2' }), 528);
  });

  it('is refused when an attribute lacks a value or a change', () => {
    expect(() => checkInstance({ ...bottling, attributes: bottling.attributes.slice(1) })).toThrow('"1" has no size');
    const attributeChanges = bottling.attributeChanges.filter(({ from, to }) => from + to !== '12');
    expect(() => checkInstance({ ...bottling, attributeChanges })).toThrow(
      'the change of size from "1" to "2" is missing',
    );
  });
});

describe('the example of Gicquel and Minoux (2015), with the fourth product first due in period 5', () => {
  const data = pigmentData(
    digits('1010101000 0000000011 0000001001 0000100001'),
    [7, 10, 6, 7],
    table('0 14 122 173; 13 0 119 157; 157 109 0 6; 132 134 19 0'),
  );
  const [starts, stops] = table('191 156 130 161; 152 125 156 116');
  const products = data.products.map((product, row) => ({ ...product, startCost: starts[row], stopCost: stops[row] }));
  const line = { kind, ...data, ...idling, products };

  it('costs 574', async () => {
    expect(await solveInline(line, { method: 'cut-and-branch' })).toMatchObject({ status: 'optimal', objective: 574 });
  });

  it.each([
    ['single-product', 563.25],
    ['single-product,multi-product', 574],
    ['single-product,multi-product-exact', 574],
  ])('has with %s cuts the bound %d', async (cuts, bound) => {
    expectClose(await rootBound(line, { formulation: 'dlsp1', cuts }), bound);
  });
});

/** Either way of idling, any start, batches, opening stock, shortcuts through third products, and sometimes no plan. */
function awkwardLine(seed, [count, periods]) {
  const random = new Random(seed);
  const names = range(count).map((product) => `p${product}`);
  const cost = () => random.pick([0, 3, 10, 40]);
  return checkInstance({
    kind,
    periods,
    idling: random.pick(['keeps-setup', 'loses-setup']),
    initialSetup: random.pick([undefined, 'idle', 'p0']),
    products: names.map((product) => ({
      product,
      holdingCost: random.pick([0, 1, 2, 2.5]),
      batchSize: random.pick([1, 1, 1.5]),
      openingStock: random.pick([0, 0, 1]),
      startCost: cost(),
      stopCost: cost(),
    })),
    changeovers: pairRows(names, cost),
    demand: demandRows(
      names,
      names.map(() =>
        range(periods).map((period) => (period > 0 && random.chance(0.7 / count) ? random.pick([1, 1, 2]) : 0)),
      ),
    ),
  });
}

/** The evaluator's least cost over every choice in every period. */
function enumerate(instance) {
  const { periods, products } = instance;
  const { evaluate } = problemOf(instance);
  const choices = products.length + 1;
  let best = Infinity;
  for (let code = 0; code < choices ** periods; code++) {
    const lots = range(periods).flatMap((period) => {
      const made = products[Math.floor(code / choices ** period) % choices];
      return made ? [{ period: period + 1, product: made.product, quantity: made.batchSize }] : [];
    });
    const { objective, violations } = evaluate({ lots });
    if (violations.length === 0) best = Math.min(best, objective);
  }
  return best;
}

const lines = (...shapes) =>
  fc.noShrink(
    fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...shapes)).map(([seed, shape]) => awkwardLine(seed, shape)),
  );

describe('on awkward lines', () => {
  it('every exact method agrees with enumeration', async () => {
    const runs = [
      { method: 'beam' },
      { method: 'dantzig-wolfe' },
      ...['milp1', 'milp3'].map((formulation) => ({ method: 'monolithic', settings: { formulation } })),
      {
        method: 'cut-and-branch',
        settings: { formulation: 'milp2', cuts: 'single-product,multi-product,multi-product-exact' },
      },
    ];
    const property = fc.asyncProperty(lines([1, 5], [2, 6], [3, 5]), async (instance) => {
      const optimum = enumerate(instance);
      for (const options of runs) {
        const { status, objective, details } = await solveInline(instance, { ...options, gap: 1e-8 });
        expect(status).toBe(optimum < Infinity ? 'optimal' : 'infeasible');
        if (optimum < Infinity) expectClose(objective, optimum);
        else expect(details.infeasibility.join()).toMatch(/batches are due by the end of period/);
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 40 });
  });

  it("the beam's bound holds at any prices and width, in windows too, and a wide beam meets the model", () => {
    const property = fc.property(lines([3, 14], [4, 12]), fc.nat(), (instance, seed) => {
      const { line, formulations } = problemOf(instance);
      const greedy = greedySchedule(line);
      fc.pre(greedy !== undefined);
      const random = new Random(seed);
      for (const part of [line, windowOf(line, greedy, 3, 10)]) {
        const sequencer = new Sequencer(part);
        const prices = sequencer.firstPrices().map((price) => price + random.uniform(-20, 40));
        const exact = sequencer.sweep(prices, Infinity, { width: 1e4 });
        const optimum = costOf(part, exact.schedule);
        expectClose(exact.bound, optimum);
        for (const width of [1, 3])
          expect(sequencer.sweep(prices, Infinity, { width }).bound).toBeLessThan(optimum + 1e-6);
        if (part === line) expectClose(optimum + line.fixedCost, solveModel(formulations.tight().model).objective);
        else
          expectClose(
            costOf(line, greedy.toSpliced(3, 7, ...exact.schedule)) - optimum,
            costOf(line, greedy) - costOf(part, greedy.slice(3, 10)),
          );
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("annealing keeps the evaluator's cost", () => {
    const property = fc.property(lines([3, 20]), fc.constantFrom('blocks', 'paper'), (instance, moves) => {
      const { line, landscape, evaluate, planOf } = problemOf(instance, { moves });
      fc.pre(greedySchedule(line) !== undefined);
      const random = new Random(1);
      const walker = landscape.enter(planOf(greedySchedule(line)), random);
      for (let step = 0; step < 2000; step++) walker.step(random, walker.cost + 5);
      const { objective, violations } = evaluate(walker.plan());
      fc.pre(violations.length === 0);
      expectClose(walker.cost, objective);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });
});

it('names the rules that a plan breaks', () => {
  const lots = [
    [3, '2', 1],
    [3, '1', 1],
    [4, '2', 2],
    [5, '3', 1],
    [6, '3', 1],
  ].map(([period, product, quantity]) => ({ period, product, quantity }));
  expect(checkPlan(ceschia, { lots }).violations).toEqual([
    'period 3: only one batch can be made',
    'period 4: a batch of 2 is 1, not 2',
    'period 8: 1 is short by 1',
    'more batches of 3 are made than its demand needs',
  ]);
});

describe('files', () => {
  const [demand, costs] = ['0 0 0 0 0 1 0 1\n0 0 1 1 0 0 1 0\n0 0 0 0 0 0 1 0\n', '0 131 109\n193 0 175\n101 136 0\n'];
  const matrix = (rows) => `[|${rows.trim().replaceAll(' ', ', ').replaceAll('\n', '\n  |')}|]`;
  const dzn = `% a toy\nPeriods = 8;\nItems = 3;\nDemands = ${matrix(demand)};\nStockingCosts = [10, 15, 12];\nSetupCosts = ${matrix(costs)};\n`;
  const psp = `8\n3\n${demand}10\n\n${costs}  \n375`;
  const read = (name, text) => readInstance({ name, bytes: Buffer.from(text) });

  it.each([
    ['toy.dzn', dzn],
    ['toy.txt', `8\n3\n6\n\n${costs}\n10 15 12 \n\n${demand}`],
  ])('reads %s, also as Windows saves it', async (name, text) => {
    expect(await read(name, text)).toEqual(ceschia);
    expect(await read(name, `\ufeff${text.replaceAll('\n', '\r\n').replaceAll(' ', '\t')}`)).toEqual(ceschia);
  });

  it('reads one stocking cost for all from a .psp', async () => {
    expect(await read('toy.psp', psp)).toEqual({
      ...ceschia,
      products: ceschia.products.map((row) => ({ ...row, holdingCost: 10 })),
    });
  });

  it.each([
    [
      'wide.psp',
      psp.replace('0 131 109', '0 131 109 7'),
      /line 8: changeover costs from item 1 to each of the 3 items: expected 3 numbers, found 4/,
    ],
    ['word.dzn', dzn.replace('193', 'x'), /line 9: .*"x" is not a number/],
    ['short.dzn', dzn.replace('Items = 3', 'Items = 4'), /line 6: Demands ends before demand for item 4/],
    ['less.dzn', dzn.replace(/Stock.*/, ''), /StockingCosts is missing/],
  ])('refuses %s', async (name, text, message) => {
    await expect(read(name, text)).rejects.toThrow(message);
  });
});
