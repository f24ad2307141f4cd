import { beforeAll, expect, it } from 'vitest';
import { tablesFrom } from '../../shared/kinds/models/mip/from-builder.ts';
import { modelOf } from '../../shared/kinds/models/mip/index.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** Three items over five periods, as a modeller might write them: in any order, scale and sign. `change` edits the parts. */
function plainLots(seed, change = () => {}) {
  const random = new Random(seed);
  const [columns, rows] = [{}, []];
  const hours = range(5).map(() => ({ terms: [], lower: -Infinity, upper: random.integer(110, 150) }));
  for (const item of range(3)) {
    const demand = range(5).map((period) => (random.chance(period === 0 ? 0.5 : 0.2) ? 0 : random.integer(5, 20)));
    demand[1] += 5;
    const [setupCost, holdingCost, unitCost] = [random.integer(20, 90), random.integer(1, 3), random.below(3)];
    const [rate, setupHours, opening] = [random.pick([1, 1.5]), random.below(6), random.pick([0, 4])];
    columns[`s${item}-1`] = { lower: opening, upper: opening };
    for (const period of range(5)) {
      const [made, setup, stock] = ['x', 'y', 's'].map((stem) => `${stem}${item}${period}`);
      columns[made] = { cost: unitCost };
      columns[setup] = { cost: setupCost, isBinary: true };
      columns[stock] = { cost: holdingCost, upper: period === 4 ? random.pick([0, Infinity]) : Infinity };
      const balance = [
        [1, `s${item}${period - 1}`],
        [1, made],
        [-1, stock],
      ];
      rows.push({ terms: balance, lower: demand[period], upper: demand[period] });
      rows.push({
        terms: [
          [1, made],
          [-random.pick([sum(demand.slice(period)), 500]), setup],
        ],
        lower: -Infinity,
        upper: 0,
      });
      hours[period].terms.push([rate, made], [setupHours, setup]);
    }
  }
  change({ columns, rows, hours });
  const builder = new ModelBuilder();
  const places = {};
  for (const [name, { isBinary, ...column }] of random.shuffled(Object.entries(columns)))
    places[name] = builder[isBinary ? 'binary' : 'continuous'](column);
  for (const { terms, lower, upper } of random.shuffled([...rows, ...hours])) {
    const factor = random.pick([1, -1, 2, -0.5]);
    const [least, most] = factor > 0 ? [lower, upper] : [upper, lower];
    builder.between(
      factor * least,
      terms.map(([entry, name]) => [factor * entry, places[name]]),
      factor * most,
    );
  }
  return checkInstance({ kind: 'mip', ...tablesFrom(builder) });
}

it.each(range(8))(
  'solves a plain model of lot sizing as capacitated-lots, to the optimum of HiGHS (%i)',
  async (seed) => {
    const instance = plainLots(seed);
    const result = await solveInline(instance, { gap: 1e-7 });
    expect(result.notes).toEqual([expect.stringContaining('lot sizing with 3 items over 5 periods')]);
    expect(result.status).toBe('optimal');
    expectClose(result.objective, solveModel(modelOf(instance)).objective);
  },
);

it.each([
  ['backlog', ({ columns }) => (columns.s01.lower = -5)],
  ['a holding cost that changes', ({ columns }) => (columns.s02.cost = 0.5)],
  ['a setup that pays', ({ columns }) => (columns.y11.cost = -1)],
  ['a rate that changes', ({ hours }) => (hours[1].terms[0][0] = 0.25)],
  ['a small store', ({ columns }) => (columns.s00.upper = 1)],
  ['a setup that two items share', ({ rows }) => (rows[3].terms[1][1] = 'y11')],
  [
    'overtime',
    ({ columns, hours }) => Object.assign(columns, { extra: { cost: 1 } }) && hours[1].terms.push([-1, 'extra']),
  ],
  [
    'purchases',
    ({ columns, rows }) => Object.assign(columns, { bought: { cost: 1 } }) && rows[2].terms.push([1, 'bought']),
  ],
])('does not take a model with %s for it', (_, change) => {
  expect(problemOf(plainLots(1, change)).lots()).toBeUndefined();
});
