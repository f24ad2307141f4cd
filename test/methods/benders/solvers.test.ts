import { beforeAll, describe, expect, it } from 'vitest';
import { stochastic } from '../../../shared/kinds/models/stochastic/kind.ts';
import { checkedCost, Minorant } from '../../../shared/methods/benders/certificate.ts';
import { held } from '../../../shared/methods/benders/derived-models.ts';
import { Member } from '../../../shared/methods/benders/members.ts';
import { RecourseLp } from '../../../shared/methods/benders/recourse-lp.ts';
import { DenseSolver } from '../../../shared/methods/benders/solvers/dense.ts';
import { HighsSolver } from '../../../shared/methods/benders/solvers/highs.ts';
import { MemberBases } from '../../../shared/methods/benders/solvers/lp-solver.ts';
import { packBases, unpackBases } from '../../../shared/methods/benders/solvers/packed-bases.ts';
import { Race } from '../../../shared/methods/benders/solvers/race.ts';
import { SparseSolver } from '../../../shared/methods/benders/solvers/sparse.ts';
import { loadHighs } from '../../../shared/model/highs.ts';
import { solveModel } from '../../../shared/model/solve.ts';
import { range } from '../../../shared/support/arrays.ts';
import { Random } from '../../../shared/support/random.ts';
import { checkInstance, generateInstance, problemOf } from '../../support/instances.ts';
import { expectClose, solveInline } from '../../support/solve.ts';

beforeAll(loadHighs);

it.each([
  ['dense', () => new DenseSolver()],
  ['sparse', () => new SparseSolver()],
  ['sparse from own bases', () => new SparseSolver().fromOwnBasis],
  ['HiGHS', () => new HighsSolver(true)],
])('the %s solver proves each optimum, from point to point', (_, make) => {
  const [family] = problemOf(generateInstance(stochastic, 'tiny', 1)).decomposition().families;
  const [member, solver, random] = [new Member(family), make(), new Random(1)];
  const lp = new RecourseLp(member.model, family);
  const cut = new Minorant(member.model.cost.length, family.links.length);
  for (const step of range(3 * family.count)) {
    const point = Float64Array.from(family.links, () => random.pick([0, 20, 45, 200]));
    member.load(step % family.count);
    lp.memberChanged(step % family.count);
    lp.hold(point);
    expect(lp.solveBy(solver, { secondsLeft: () => 10 })).toBe('optimal');
    const cost = checkedCost(member.model, point.length, lp.values);
    expect(cut.provesOptimal(member.model, lp.duals, point, cost)).toBe(true);
    expectClose(cost, solveModel(held(member.model, point)).objective);
  }
  solver.reset();
});

it.each([
  ['dense', () => new DenseSolver()],
  ['HiGHS', () => new HighsSolver(false)],
])('the %s solver hands over a basis from which the sparse one has nothing to do', (_, make) => {
  const [family] = problemOf(generateInstance(stochastic, 'small', 1)).decomposition().families;
  const [member, solver, sparse] = [new Member(family), make(), new SparseSolver()];
  const lp = new RecourseLp(member.model, family);
  const clock = { secondsLeft: () => 10 };
  member.load(0);
  lp.hold(Float64Array.from(family.links, (_, link) => 21.3 + link));
  expect(lp.solveBy(solver, clock)).toBe('optimal');
  const sides = solver.sides();
  sparse.bases.keep(0, sides, 0);
  expect(lp.solveBy(sparse.fromOwnBasis, clock)).toBe('optimal');
  expect(sparse.bases.of(0).map(Math.abs)).toEqual(sides);
  solver.reset();
});

it('bases come back from their trip as they were', () => {
  const [sent, received] = [new MemberBases(), new MemberBases()];
  sent.keep(3, Int8Array.of(0, 1, -1, 0, -1), 5);
  sent.keep(5, Int8Array.of(-1, -1, 1, 1, 0), 5);
  unpackBases(packBases(sent, 3, 6, 5), 3, 5, received);
  expect(range(7).map((member) => received.of(member))).toEqual(range(7).map((member) => sent.of(member)));
});

describe('a race', () => {
  function spend(race, solves, secondsOf) {
    const spent = { slow: 0, quick: 0 };
    for (const _ of range(solves)) {
      spent[race.solver] += secondsOf[race.solver];
      race.charge(secondsOf[race.solver]);
    }
    return spent;
  }

  it('gives nearly all the time to the quicker solver, also once they swap', () => {
    const race = new Race(['slow', 'quick']);
    const before = spend(race, 10_000, { slow: 0.01, quick: 0.001 });
    expect(before.slow).toBeLessThan(0.03 * before.quick);
    spend(race, 10_000, { slow: 0.0001, quick: 0.001 });
    expect(race.quickest).toBe('slow');
  });
});

it('an LP of many scenarios is proven from the plan of a sample', async () => {
  // A newsvendor whose demand is the sum of 11 coins of different sizes. The optimum is found by trying each demand.
  const sizes = range(11).map((coin) => coin + 1);
  const program = checkInstance({
    kind: 'stochastic',
    variables: [
      { variable: 'order', stage: 1, cost: 1 },
      { variable: 'sell', stage: 2, cost: -3 },
      ...sizes.map((size) => ({ variable: `coin${size}`, stage: 2, upper: 0 })),
    ],
    constraints: ['stock', 'demand'].map((constraint) => ({ constraint, stage: 2, upper: 0 })),
    coefficients: [
      { constraint: 'stock', variable: 'order', coefficient: -1 },
      ...['stock', 'demand'].map((constraint) => ({ constraint, variable: 'sell', coefficient: 1 })),
      ...sizes.map((size) => ({ constraint: 'demand', variable: `coin${size}`, coefficient: -1 })),
    ],
    outcomes: sizes.flatMap((size) =>
      ['no', 'yes'].map((outcome) => ({ block: `b${size}`, outcome, probability: 0.5 })),
    ),
    changes: sizes.map((size) => ({
      block: `b${size}`,
      outcome: 'yes',
      what: 'upper',
      variable: `coin${size}`,
      value: size,
    })),
  });
  const demands = sizes.reduce((sums, size) => sums.flatMap((total) => [total, total + size]), [0]);
  const costOf = (order) =>
    order - demands.reduce((total, demand) => total + 3 * Math.min(order, demand), 0) / demands.length;
  const { status, objective } = await solveInline(program, { gap: 1e-8, fanOut: 'always' });
  expect(status).toBe('optimal');
  expectClose(objective, Math.min(...range(67).map(costOf)));
});
