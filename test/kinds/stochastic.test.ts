import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { estimate } from '../../shared/kinds/models/stochastic/confidence.ts';
import { stochastic } from '../../shared/kinds/models/stochastic/kind.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { enumerate } from '../support/block-mips.ts';
import { checkInstance, checkPlan, generateInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** Either sense, any mix of integers, recourse that may be infeasible, and every kind of random number. */
function randomProgram(seed) {
  const random = new Random(seed);
  const variable = (name, stage) => ({
    variable: name,
    stage,
    type: name === 'z' ? 'continuous' : random.pick(['continuous', 'binary', 'integer']),
    cost: random.integer(-5, 5),
    upper: 2,
  });
  const variables = [variable('w', 1), variable('x', 1), variable('y', 2), variable('z', 2)];
  const constraints = [
    { constraint: 'now', stage: 1, upper: 3 },
    { constraint: 'a', stage: 2, lower: -2, upper: random.integer(1, 4) },
    { constraint: 'b', stage: 2, lower: random.integer(-2, 2) },
  ];
  const coefficients = constraints.flatMap(({ constraint, stage }) =>
    variables
      .filter((entry) => entry.stage <= stage && random.chance(0.8))
      .map((entry) => ({ constraint, variable: entry.variable, coefficient: random.integer(-2, 4) })),
  );
  const targets = random.shuffled([
    { what: 'cost', variable: 'x' },
    { what: 'cost', variable: 'y' },
    { what: 'upper', variable: 'z' },
    { what: 'upper', constraint: 'a' },
    { what: random.pick(['lower', 'fixed']), constraint: 'b' },
    { what: 'coefficient', variable: 'w', constraint: 'a' },
    { what: 'coefficient', variable: 'y', constraint: 'b' },
    { what: 'constant' },
  ]);
  const outcomes = ['0', '1'].flatMap((block) =>
    [0.25, 0.75].map((probability) => ({ block, outcome: String(probability), probability })),
  );
  const changes = outcomes.flatMap(({ block, outcome }) =>
    targets
      .filter((_, index) => index % 2 === Number(block) && random.chance(0.6))
      .map((target) => ({ block, outcome, ...target, value: random.integer(0, 6) / 2 })),
  );
  const sense = random.pick(['minimise', 'maximise']);
  return checkInstance({
    kind: 'stochastic',
    sense,
    constant: 3,
    variables,
    constraints,
    coefficients,
    outcomes,
    changes,
  });
}

/** The deterministic equivalent as an instance of `mip`, written from the tables alone. */
function writtenOut(program) {
  const { sense, outcomes } = program;
  const first = program.variables.filter(({ stage }) => stage === 1).map(({ stage, ...row }) => ({ ...row, cost: 0 }));
  const whole = { kind: 'mip', sense, constant: 0, variables: [...first], constraints: [], coefficients: [] };
  for (const scenario of range(4)) {
    const drawn = [outcomes[scenario % 2], outcomes[2 + (scenario >> 1)]];
    const probability = drawn[0].probability * drawn[1].probability;
    const data = structuredClone(program);
    for (const { block, outcome, what, variable, constraint, value } of program.changes) {
      if (!drawn.some((each) => each.block === block && each.outcome === outcome)) continue;
      const table = { constant: [data], coefficient: data.coefficients }[what] ?? [
        ...data.variables,
        ...data.constraints,
      ];
      const found = table.find((each) => each.variable === variable && each.constraint === constraint);
      const row = found ?? { variable, constraint };
      if (!found) table.push(row);
      for (const column of what === 'fixed' ? ['lower', 'upper'] : [what]) row[column] = value;
    }
    const own = (name) => (first.some(({ variable }) => variable === name) ? name : name + scenario);
    whole.constant += probability * data.constant;
    data.variables.forEach(({ stage, variable, cost, ...rest }, column) => {
      if (stage === 1) first[column].cost += probability * cost;
      else whole.variables.push({ ...rest, variable: own(variable), cost: probability * cost });
    });
    for (const { stage, ...row } of data.constraints)
      whole.constraints.push({ ...row, constraint: own(row.constraint) });
    for (const row of data.coefficients) {
      whole.coefficients.push({ ...row, constraint: own(row.constraint), variable: own(row.variable) });
    }
  }
  return checkInstance(whole);
}

describe('against enumeration', () => {
  it.each(['monolithic', 'benders', 'dantzig-wolfe', 'auto'])('%s proves the optimum', async (method) => {
    const agrees = async (seed) => {
      const program = randomProgram(seed);
      const expected = enumerate(writtenOut(program));
      const { status, objective } = await solveInline(program, { method, gap: 1e-7 });
      expect(status).toBe(expected.status);
      if (status === 'optimal') expectClose(objective, expected.objective, 1e-5);
    };
    await fc.assert(fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), agrees), { seed: 5, numRuns: 20 });
  });
});

describe('the example', () => {
  const example = checkInstance(JSON.parse(readFileSync('examples/stochastic.json', 'utf8')));
  const check = (values, instance = example) =>
    checkPlan(instance, { values: Object.entries(values).map(([variable, value]) => ({ variable, value })) });

  it('costs doing nothing now as by hand', () => {
    // Spot apples are bought up to their limit and sold fresh.
    expectClose(check({}).objective, 0.7 * 150 * (620 - 390) + 0.3 * 60 * (620 - 560));
  });

  it('finds broken rules in either stage', () => {
    expect(check({ 'contract apples': 1 }).violations).toEqual(['storage sums to 1, above its upper limit of 0']);
    const promise = { block: 'market', outcome: 'weak', what: 'lower', variable: 'sell fresh', value: 100 };
    expect(check({}, { ...example, changes: [...example.changes, promise] }).violations).toEqual([
      'in some scenario, no second stage keeps the constraints',
    ]);
  });

  it.each([
    [{ outcomes: example.outcomes.slice(1) }, 'the probabilities of "spring" add up to 0.3'],
    [{ changes: [{ block: 'spring', outcome: 'wet', what: 'constant', value: 1 }] }, 'has no outcome "wet"'],
    [{ changes: [{ block: 'spring', outcome: 'mild', what: 'cost', value: 1 }] }, 'row 1: a cost needs a variable'],
    [{ variables: example.variables.map((row, index) => ({ ...row, stage: index + 2 })) }, 'stage 1 has no variable'],
    [{ coefficients: [{ constraint: 'storage', variable: 'sell fresh', coefficient: 1 }] }, 'cannot hold "sell fresh"'],
  ])('is refused when spoilt: %#', (tables, message) => {
    expect(() => checkInstance({ ...example, ...tables })).toThrow(message);
  });
});

describe('sampling', () => {
  it("gives Student's interval", () => {
    expect(estimate([1, 2, 3])).toEqual({ mean: 2, low: expect.closeTo(-0.484, 3), high: expect.closeTo(4.484, 3) });
    const twenty = estimate(range(20));
    expectClose(twenty.high - twenty.mean, 2.093 * Math.sqrt(35 / 20), 1e-3);
  });

  it.each(['monolithic', 'benders', 'auto'])(
    'by %s proves nothing, and its intervals hold the truth',
    async (method) => {
      const instance = generateInstance(stochastic, 'tiny', 1);
      const optimum = (await solveInline(instance, { method: 'monolithic' })).objective;
      const settings = { samples: 12, replications: 4, validation: 1000 };
      const { status, bound, objective, plan, details, notes } = await solveInline(instance, { method, settings });
      expect([status, bound]).toEqual(['feasible', null]);
      expect(notes.join()).toContain('nothing is proven');
      const { estimates } = details;
      expect(estimates.replications).toBe(4);
      expectClose(estimates.objective.mean, objective);
      const truth = checkPlan(instance, plan).objective;
      expect(estimates.objective.low).toBeLessThan(truth);
      expect(estimates.objective.high).toBeGreaterThan(truth);
      expect(estimates.bound.low).toBeLessThan(optimum);
    },
  );
});
