import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { planOf } from '../../shared/kinds/lot-sizing/mould-schedule/foundry.ts';
import { mouldSchedule } from '../../shared/kinds/lot-sizing/mould-schedule/kind.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const foundryWith = (periods, machines, needs, rules = {}) =>
  checkInstance({
    kind: 'mould-schedule',
    periods,
    machines,
    moulds: needs.map((demand, mould) => ({ mould: `m${mould}`, demand })),
    ...rules,
  });

it.each([
  [foundryWith(10, 27, [19, 2, 58, 12, 30, 77, 32, 14, 4, 20]), 8, 8],
  [foundryWith(10, 3, [7, 6, 6, 3, 3, 2]), 8, 6],
])("gives the values of the paper's examples (%#)", async (foundry, byHeuristic, optimum) => {
  expect((await solveInline(foundry, { method: 'heuristic' })).objective).toBe(byHeuristic);
  for (const options of [{}, { method: 'heuristic', settings: { prove: true } }]) {
    expect(await solveInline(foundry, options)).toMatchObject({ status: 'optimal', objective: optimum });
  }
});

it('finds that a limit on changes can leave no plan, although the machines suffice', async () => {
  expect((await solveInline(foundryWith(2, 2, [1, 1, 1, 1], { mostChanges: 3 }))).status).toBe('infeasible');
  expect((await solveInline(foundryWith(2, 2, [1, 1, 1, 1], { mostChanges: 4 }))).objective).toBe(4);
});

it("keeps the optimum that the paper's symmetry rows would cut off", async () => {
  const options = { method: 'monolithic', settings: { formulation: 'f1-ordered' } };
  expect((await solveInline(foundryWith(2, 2, [1, 2, 1]), options)).objective).toBe(2);
});

/** The evaluator's least cost over every mould, or none, in each machine and period. */
function enumerate(instance) {
  const { foundry, evaluate } = problemOf(instance);
  const { machines, periods, needs } = foundry;
  const choices = needs.length + 1;
  let best = Infinity;
  for (let code = 0; code < choices ** (machines * periods); code++) {
    const layout = range(machines).map((machine) =>
      range(periods).map((period) => (Math.floor(code / choices ** (machine * periods + period)) % choices) - 1),
    );
    const { objective, violations } = evaluate(planOf(foundry, layout));
    if (violations.length === 0) best = Math.min(best, objective);
  }
  return best;
}

it('agrees with enumeration in every formulation and exact method, with both extensions', async () => {
  const runs = [
    ...['groups', 'monolithic', 'dantzig-wolfe'].map((method) => ({ method })),
    ...['f1', 'f1-ordered'].map((formulation) => ({ method: 'monolithic', settings: { formulation } })),
    ...['setups', 'teardowns', 'ends'].map((unitBound) => ({
      method: 'monolithic',
      settings: { formulation: 'f2', unitBound },
    })),
  ];
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const random = new Random(seed);
    const [periods, machines, moulds] = random.pick([
      [3, 2, 3],
      [4, 2, 2],
      [2, 3, 3],
      [6, 1, 3],
    ]);
    const rules = random.pick([{}, {}, { minimumRun: 2 }, { mostChanges: random.integer(0, 3) }]);
    const instance = foundryWith(
      periods,
      machines,
      range(moulds).map(() => random.integer(0, (periods * machines) / moulds + 1)),
      rules,
    );
    const optimum = enumerate(instance);
    for (const options of runs) {
      expect(await solveInline(instance, options)).toMatchObject(
        optimum < Infinity ? { status: 'optimal', objective: optimum } : { status: 'infeasible' },
      );
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

it.each([1, 2, 3, 4])("groups agrees with the paper's model on small instance %i, without its help", async (seed) => {
  const instance = generateInstance(mouldSchedule, 'small', seed);
  const { status, objective, stats } = await solveInline(instance, { method: 'groups' });
  expect([status, stats.tasks]).toEqual(['optimal', 1]);
  expect((await solveInline(instance, { method: 'monolithic' })).objective).toBe(objective);
});

it('names the rules that a plan breaks, and why there is none', async () => {
  const runs = [
    [1, 'm0', 1, 1],
    [1, 'm1', 2, 4],
    [3, 'm0', 1, 2],
    [3, 'm0', 2, 4],
  ].map(([machine, mould, first, last]) => ({ machine, mould, first, last }));
  expect(checkPlan(foundryWith(4, 2, [2, 4], { minimumRun: 2, mostChanges: 1 }), { runs }).violations).toEqual([
    'machine 1, period 1: m0 stays for less than 2 periods',
    'there is no machine 3',
    'machine 3, period 2: it holds two moulds',
    'after period 1: 2 changes, of 1 allowed',
    'm1 is short by 1',
  ]);
  expect((await solveInline(foundryWith(4, 2, [5, 4]))).details.infeasibility.join()).toMatch(
    /need 9 machine-periods, .* only 8/,
  );
});
