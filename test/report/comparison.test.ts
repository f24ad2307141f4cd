import { expect, test } from 'vitest';
import { compare } from '../../shared/report/comparison/comparison.ts';
import { renderComparison } from '../../shared/report/comparison-page.ts';
import { checkInstance, checkPlan, kindNamed } from '../support/instances.ts';

const kind = kindNamed('parallel-lines');

/** One line that makes 10 a period. Stock costs 1 and backlog 5. */
const dataWith = (due) =>
  checkInstance({
    kind: kind.name,
    periods: 2,
    lotsPerPeriod: 1,
    products: [{ product: 'jam', holdingCost: 1, backlogCost: 5 }],
    machines: [{ machine: 'line', hours: 10 }],
    rates: [{ machine: 'line', product: 'jam', hoursPerUnit: 1 }],
    demand: [{ product: 'jam', period: 2, quantity: due }],
  });

function scenario(name, due, quantities, bound) {
  const instance = dataWith(due);
  const plan = {
    lots: quantities.map((quantity, at) => ({ machine: 'line', period: at + 1, product: 'jam', quantity })),
  };
  const { objective, breakdown } = checkPlan(instance, plan);
  const result = { kind: kind.name, job: name, status: 'feasible', settings: {}, details: {}, gap: null };
  return { name, instance, result: { ...result, plan, objective, breakdown, bound } };
}

test('a scenario with more demand that only looks cheaper is within the gaps', () => {
  const { verdicts, trials } = compare(kind, [scenario('base', 12, [10, 2], 2), scenario('more', 13, [3, 10], 3)]);
  expect(trials).toEqual([
    { plan: 'B: more', data: 'A: base', objective: 4, violations: [] },
    { plan: 'A: base', data: 'B: more', objective: 15, violations: [] },
  ]);
  expect(verdicts[0]).toMatchObject({ difference: -7, isWithinGaps: true });
  expect(verdicts[0].text).toMatch(/between -1 and \+1\. On the data of A: base, the plan of B: more does better/);
});

test('a difference beyond the gaps is real, and shows by cause, lateness, load and lot', () => {
  const { verdicts, tables } = compare(kind, [scenario('base', 12, [2, 10], 2), scenario('rush', 23, [10, 10], 25)]);
  expect(verdicts[0]).toMatchObject({ difference: 23, isWithinGaps: false });
  const both = (base, rush) => ({ 'A: base': base, 'B: rush': rush });
  expect(tables.costs.rows).toContainEqual({ figure: 'of which backlog', ...both(0, 15) });
  expect(tables.late.rows).toEqual([{ product: 'jam', due: 2, ...both(0, 3) }]);
  expect(tables.load.rows).toEqual([{ machine: 'line', ...both(60, 100) }]);
  expect(tables.moved.rows).toEqual([{ machine: 'line', period: 1, product: 'jam', ...both(2, 10) }]);
  expect(tables.moved.about).toBe('Of the 2 lots of A: base, B: rush keeps 1.');
});

test('nothing is called real without bounds, or between two solves of the same data', () => {
  const base = scenario('base', 12, [2, 10], 2);
  expect(compare(kind, [base, scenario('rush', 23, [10, 10], null)]).verdicts[0].isWithinGaps).toBe(true);
  expect(compare(kind, [base, scenario('again', 12, [10, 2], 1)]).verdicts[0].text).toMatch(/Both have the same data/);
});

test('results without their data or without a plan still compare, and names stay text', () => {
  const { result } = scenario('none', 12, [2, 10], null);
  const lost = {
    name: '<b>lost',
    result: { ...result, status: 'infeasible', plan: null, objective: null, breakdown: {} },
  };
  const comparison = compare(kind, [scenario('base', 12, [2, 10], 2), lost]);
  expect(comparison.verdicts[0].text).toBe('B: <b>lost has no plan (infeasible).');
  expect(comparison.notes).toEqual([expect.stringMatching(/data of B: <b>lost are not at hand/)]);
  expect(renderComparison(comparison)).not.toContain('<b>lost');
  expect(() => compare(kind, [lost, { ...lost, result: { ...result, kind: 'mip' } }])).toThrow(/of kind mip/);
});
