import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { identicalMachines } from '../../shared/kinds/lot-sizing/identical-machines/kind.ts';
import { planOf } from '../../shared/kinds/lot-sizing/identical-machines/switches.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { demandRows, pairRows } from '../../shared/planning/common-tables.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const kind = 'identical-machines';
const fork = [
  { node: 'now' },
  { node: 'wet', parent: 'now', probability: 0.25 },
  { node: 'dry', parent: 'now', probability: 0.75 },
];

/** Each branch has a plan, but the worst rates of both products together have none. */
const inconsistent = {
  kind,
  periods: 2,
  products: [
    { product: 'A', rate: 1, initialMachines: 3 },
    { product: 'B', rate: 1, initialMachines: 0 },
  ],
  changeovers: pairRows(['A', 'B'], () => 1),
  demand: demandRows(
    ['A', 'B'],
    [
      [0, 4],
      [0, 3],
    ],
  ),
  nodes: fork,
  nodeRates: [
    { node: 'wet', product: 'A', rate: 3 },
    { node: 'dry', product: 'B', rate: 3 },
  ],
};

function awkwardMill(seed) {
  const random = new Random(seed);
  const names = ['A', 'B', 'C'];
  const nodes = random.chance(0.6) ? fork : [];
  const periods = nodes.length > 0 ? 2 : 3;
  return checkInstance({
    kind,
    periods,
    products: names.map((product, position) => ({
      product,
      rate: random.pick([1, 1.5, 2]),
      initialMachines: [2, 1, 0][position],
    })),
    changeovers: pairRows(names, () => random.pick([0, 1, 2, 9])),
    demand: demandRows(
      names,
      names.map(() => range(periods).map((period) => random.integer(0, period + 1))),
    ),
    nodes,
    nodeRates: nodes.flatMap(({ node }) =>
      names.map((product) => ({ node, product, rate: random.pick([0, 1, 1, 2, 2, 3]) })),
    ),
    nodeChangeovers: nodes.slice(2).map(({ node }) => ({ node, from: 'A', to: 'C', cost: random.integer(0, 5) })),
  });
}

/** The evaluator's least cost over all ways to share out the three machines at the three nodes. */
function enumerate(instance) {
  const { mill, evaluate } = problemOf(instance);
  const shares = range(4).flatMap((first) => range(4 - first).map((second) => [first, second, 3 - first - second]));
  const policies = shares.flatMap((first) => shares.flatMap((second) => shares.map((third) => [first, second, third])));
  const costs = policies
    .map((counts) => evaluate(planOf(mill, counts)))
    .filter(({ violations }) => violations.length === 0);
  return Math.min(...costs.map(({ objective }) => objective));
}

it('agrees with enumeration, and every look-ahead finds a plan whenever there is one', async () => {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const instance = awkwardMill(seed);
    const optimum = enumerate(instance);
    const { status, objective, bound } = await solveInline(instance, { method: 'monolithic', gap: 1e-8 });
    expect(status).toBe(optimum < Infinity ? 'optimal' : 'infeasible');
    if (optimum < Infinity) for (const figure of [objective, bound]) expectClose(figure, optimum);
    for (const variant of ['heu1', 'heu4', ...(instance.nodes.length === 0 ? ['rh1', 'rh2'] : [])]) {
      const found = await solveInline(instance, { method: 'look-ahead', settings: { variant } });
      expect(found.plan !== null).toBe(optimum < Infinity);
      expect(found.bound ?? -Infinity).toBeLessThanOrEqual(optimum + 1e-6);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 40 });
});

it("goes on where the paper's feasibility theorem fails", async () => {
  const { objective, notes } = await solveInline(inconsistent, { method: 'look-ahead' });
  expect(objective).toBeGreaterThanOrEqual((await solveInline(inconsistent)).objective);
  expect(notes.join()).toMatch(/worst rates/);
});

it.each([
  ['fr1', 3],
  ['fr2', 3],
  ['fr3', 6],
  ['fr4', 6],
])('solves %s in %i windows, without backing up', async (order, rounds) => {
  const { plan, stats } = await solveInline(generateInstance(identicalMachines, 'tiny', 3), {
    method: 'relax-and-fix',
    settings: { order },
    workers: 1,
  });
  expect(plan).not.toBeNull();
  expect([stats.rounds, stats.backtracks]).toEqual([rounds, undefined]);
});

it('lists each step of a changeover that is cheaper by way of a third product', async () => {
  const { objective, plan } = await solveInline({
    kind,
    periods: 1,
    products: ['A', 'B', 'C'].map((product, position) => ({
      product,
      rate: 1,
      initialMachines: Number(position === 0),
    })),
    changeovers: pairRows(['A', 'B', 'C'], (from, to) => (to === from + 1 ? 1 : 9)),
    demand: [{ product: 'C', period: 1, quantity: 1 }],
  });
  expect([objective, ...plan.switches.map(({ from, to }) => from + to)]).toEqual([2, 'AB', 'BC']);
});

describe('refuses', () => {
  it.each([
    [fork.slice(0, 2), /probabilities add up to 0.25, not 1/],
    [[...fork, { node: 'later', parent: 'dry' }], /"later" lies past the last period/],
    [[...fork, { node: 'loop', parent: 'loop' }], /run in a circle/],
    [[...fork, { node: 'also now' }], /exactly one node must have no parent/],
  ])('a bad tree (%#)', (nodes, message) => {
    expect(() => checkInstance({ ...inconsistent, nodes, nodeRates: [] })).toThrow(message);
  });

  it('a plan whose machines do not add up, or that leaves a branch short', () => {
    const assignments = fork.map(({ node, parent }) => ({
      node,
      period: parent ? 2 : 1,
      product: 'A',
      machines: node === 'wet' ? 4 : 3,
    }));
    expect(checkPlan(checkInstance(inconsistent), { assignments }).violations).toEqual([
      'period 2, node wet: 4 machines make A, but the switches leave it 3',
      'period 2, node wet: B is short by 3',
      'period 2, node dry: B is short by 3',
    ]);
  });
});
