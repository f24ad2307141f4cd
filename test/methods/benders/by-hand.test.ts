import { beforeAll, describe, expect, it } from 'vitest';
import { benders } from '../../../shared/methods/benders/benders.ts';
import { Minorant } from '../../../shared/methods/benders/certificate.ts';
import { Engine } from '../../../shared/methods/benders/engine.ts';
import { logicBenders } from '../../../shared/methods/benders/logic-benders.ts';
import { integersInMaster, linkingInMaster } from '../../../shared/methods/benders/partition.ts';
import { RecourseLp } from '../../../shared/methods/benders/recourse-lp.ts';
import { ModelBuilder, terms } from '../../../shared/model/builder.ts';
import { loadHighs } from '../../../shared/model/highs.ts';
import { solveModel } from '../../../shared/model/solve.ts';

import { range, sum } from '../../../shared/support/arrays.ts';
import { Random } from '../../../shared/support/random.ts';
import { expectClose } from '../../support/solve.ts';
import { asPartition, asScenarios, extensiveForm } from './programs.ts';
import { runMethod } from './run.ts';

beforeAll(loadHighs);

const column = (cost, lower = 0, upper = Infinity, integer = false) => ({ cost, lower, upper, integer });
const row = (entries, lower, upper = Infinity) => ({ entries, lower, upper });

/** One first-stage column, and for each of `sides` an equally likely scenario. */
function program(first, own, rowsFor, sides = [2, 6]) {
  const scenarios = sides.map((side) => ({ weight: 1 / sides.length, columns: [own], rows: rowsFor(side) }));
  return { offset: 100, first: { columns: [first], rows: [] }, scenarios };
}
const shortfall = (demand) => [row([1, 1], demand)];
const surplus = (room) => [row([-1, 1], -room)];

describe('programs worked out by hand', () => {
  it.each([
    ['a constant', program(column(1), column(3), shortfall), 106],
    ['a range row', program(column(1), column(3), (demand) => [row([1, 1], demand, demand + 1)]), 107.5],
    ['bounded recourse', program(column(4), column(3, 0, 1), shortfall), 121.5],
    ['fixed recourse', program(column(1), column(3, 1, 1), shortfall), 108],
    ['an unbounded first master', program(column(-1), column(4), surplus), 98],
    ['a master that only a feasibility cut bounds', program(column(-1), column(0, 0, 1), surplus), 97],
    ['integer recourse', program(column(1, 0, 1, true), column(3, 0, 9, true), (side) => [row([1, 4], side)]), 104.5],
  ])('%s', async (_, stages, optimum) => {
    const { status, cost } = await runMethod(benders, asScenarios(stages));
    expect(status).toBe('optimal');
    expectClose(cost, optimum);
  });

  it.each([
    ['infeasible', program(column(1, 0, 4), column(3, 0, 1), shortfall)],
    ['infeasible', program(column(-1), column(1, 0, 1), (side) => [row([0, 1], side)])],
    ['infeasible', program(column(1, 0, 1, true), column(1, 0, 9, true), (side) => [row([1, 2], side, side)], [2, 3])],
    ['unbounded', program(column(-1), column(0.5), surplus)],
    ['unbounded', program(column(1), column(-1), shortfall)],
  ])('is %s (%#)', async (status, stages) => {
    expect((await runMethod(benders, asScenarios(stages))).status).toBe(status);
  });
});

it('takes no cut from multipliers that are not dual feasible', () => {
  const { model } = asScenarios(program(column(1), column(3), shortfall)).decomposition().families[0];
  const cut = new Minorant(2, 1);
  expect(cut.derive(model, Float64Array.of(3), 1)).toBe(true);
  expect([cut.constant, cut.slopes[0]]).toEqual([6, -3]);
  expect(cut.derive(model, Float64Array.of(3.01), 1)).toBe(false);
});

it('puts the columns of linking rows and of several blocks in the master', () => {
  const model = extensiveForm(program(column(1), column(3), shortfall, [1, 2, 3]));
  expect([...linkingInMaster(model, [0, 1, -1])]).toEqual([1, 0, 0, 1]);
});

describe('facility location', () => {
  const random = new Random(3);
  const builder = new ModelBuilder();
  const open = range(8).map(() => builder.binary({ cost: random.integer(40, 70) }));
  const demands = range(20).map(() => random.integer(3, 12));
  const shares = demands.map(() => open.map(() => builder.continuous({ cost: random.integer(1, 30) })));
  for (const own of shares) builder.equal(terms(own), 1);
  for (const site of open) {
    builder.atMost([[-45, site], ...shares.map((own, customer) => [demands[customer], own[site]])], 0);
    for (const own of shares) builder.atMost([...terms([own[site]]), [-1, site]], 0);
  }
  const model = builder.build();
  const problem = asPartition(model, integersInMaster(model));

  it('keeps the rows that become bounds out of the LP', () => {
    const [family] = problem.decomposition().families;
    expect(new RecourseLp(family.model, family).rowCount).toBe(28);
  });

  it.each([
    { pareto: true },
    { master: 'resolve' },
    { stabilisation: 'none' },
    { pareto: true, coreStep: 0.5 },
    { rootCuts: 0 },
  ])('is solved with %o', async (settings) => {
    const { status, cost } = await runMethod(benders, problem, { settings });
    expect(status).toBe('optimal');
    expectClose(cost, solveModel(model).objective);
  });

  it('goes on from its checkpoint, shift after shift', async () => {
    let shift = await runMethod(benders, problem, { mostTasks: 3, checkpoints: true });
    expect(shift.status).not.toBe('optimal');
    for (let shifts = 0; shifts < 60 && shift.status !== 'optimal'; shifts++) {
      const { state: resumed, standing } = shift;
      shift = await runMethod(benders, problem, { mostTasks: 20, checkpoints: true, resumed, standing });
    }
    expect(shift.status).toBe('optimal');
    expectClose(shift.cost, solveModel(model).objective);
  });

  it('pools the rows that a separator sends along with a broken one', () => {
    const rows = [1, -1].map((lower) => ({ terms: terms(open), lower }));
    const decomposition = () => ({ ...problem.decomposition(), separate: () => rows });
    const engine = new Engine({ problem: { decomposition }, count() {} }, benders.settings.parse({}));
    engine.separate(Float64Array.from(open, () => 1));
    expect(engine.master.cuts).toHaveLength(0);
    engine.separate(Float64Array.from(open, () => 0));
    expect(engine.master.cuts).toHaveLength(2);
    engine.master.dispose();
  });

  it("asks the kind's separator", async () => {
    const needed = { terms: terms(open), lower: Math.ceil(sum(demands) / 45) };
    let broken = 0;
    const separate = (point) => (sum(point) < needed.lower - 1e-6 && ++broken ? [needed] : []);
    const decomposition = { ...problem.decomposition(), separate };
    const { cost } = await runMethod(benders, { ...problem, decomposition: () => decomposition });
    expect(broken).toBe(1);
    expectClose(cost, solveModel(model).objective);
  });
});

it('starts a round before the stragglers of the last are in', async () => {
  const newsvendor = program(column(1), column(3), shortfall, range(40));
  const order = [];
  const delay = ({ from }) => {
    order.push(from);
    if (from > 0) return 0;
    setImmediate(() => order.push('late'));
    return 5;
  };
  const { status, cost } = await runMethod(benders, asScenarios(newsvendor), { settings: { quorum: 0.5 }, delay });
  expect(order.indexOf('late')).toBeGreaterThan(order.indexOf(0, 1));
  expect(status).toBe('optimal');
  expectClose(cost, solveModel(extensiveForm(newsvendor)).objective);
});

describe('logic-based Benders', () => {
  // The master sees a cost of 1, 2 or 3 for each choice, and only a check finds the true one.
  const trueCosts = [9, 8, 4];
  const builder = new ModelBuilder();
  builder.equal(terms([1, 2, 3].map((cost) => builder.binary({ cost }))), 1);
  const ban = (choice) => ({ terms: [[1, choice]], upper: 0 });
  const logic = {
    master: builder.build(),
    exclude: (values) => [ban(values.indexOf(1)), { ...ban(2), unsafe: true }],
    // It proves nothing until it is given more time.
    check: ({ values, seconds }, context) => ({ bound: seconds > 5 ? context.offer(values.indexOf(1)) : -Infinity }),
  };
  const problem = { logic: () => logic, cost: (choice) => trueCosts[choice] };

  it.each([false, true])('finds the optimum that an unsafe cut removes (unsafe: %s)', async (unsafe) => {
    const { status, cost } = await runMethod(logicBenders, problem, { settings: { unsafe }, delay: () => 2 });
    expect([status, cost]).toEqual(['optimal', 4]);
  });

  it.each([2, 3, 4, 5, 6])('counts unfinished checks in its bound after %i tasks', async (mostTasks) => {
    const { bound } = await runMethod(logicBenders, problem, { settings: { unsafe: true }, mostTasks, workers: 3 });
    expect(bound).toBeLessThanOrEqual(4);
  });
});
