import { beforeAll, describe, expect, it } from 'vitest';
import { loadHighs } from '../../shared/model/highs.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { enumerate } from '../support/block-mips.ts';
import { checkInstance, checkPlan } from '../support/instances.ts';
import { expectSound, scale, verdictOn } from '../support/numerics.ts';

beforeAll(loadHighs);

/** A covering model with minimum lots, switched rows and an ordered set. Half of the columns have no upper bound. */
function randomLogic(seed) {
  const random = new Random(seed);
  const variables = range(random.integer(3, 5)).map((index) => ({
    variable: `x${index}`,
    type: random.chance(0.2) ? 'integer' : 'continuous',
    cost: random.integer(1, 9),
    ...(random.chance(0.4) && { semicontinuous: true, lower: random.integer(1, 3) }),
  }));
  for (const row of variables) if (row.type === 'integer' || random.chance(0.5)) row.upper = random.integer(3, 5);
  const constraints = range(random.integer(2, 4)).map((index) => ({
    constraint: `r${index}`,
    ...random.pick([{ lower: random.integer(1, 9) }, { lower: 2, upper: 7 }, { upper: random.integer(0, 9) }]),
  }));
  const coefficients = constraints.flatMap(({ constraint }) =>
    variables.map(({ variable }) => ({ constraint, variable, coefficient: random.integer(-1, 3) })),
  );
  const type = random.integer(1, 2);
  const members = random.chance(0.6) ? random.shuffled(variables).slice(0, random.integer(2, 4)) : [];
  return {
    kind: 'mip',
    variables: [...variables, { variable: 'on', type: 'binary', cost: random.integer(-6, 6) }],
    constraints,
    coefficients,
    indicators: constraints
      .filter(() => random.chance(0.4))
      .map(({ constraint }) => ({ constraint, variable: 'on', value: random.below(2) })),
    sets: members.map(({ variable }, place) => ({ set: 's', type, variable, weight: 10 - place })),
  };
}

/** Each way to settle the logic, as a plain model. */
function* plainModels({ variables, constraints, coefficients, indicators, sets }) {
  const lots = variables.filter(({ semicontinuous }) => semicontinuous);
  for (const on of [0, 1]) {
    const isOff = (row) => indicators.some(({ constraint, value }) => constraint === row.constraint && value !== on);
    for (const first of range(Math.max(1, sets.length))) {
      const barred = sets.filter(({ type }, place) => place < first || place >= first + type);
      for (const zeros of range(2 ** lots.length)) {
        const isZero = (row) => lots.includes(row) && (zeros >> lots.indexOf(row)) & 1;
        const isBarred = (row) => barred.some(({ variable }) => variable === row.variable);
        if (lots.some((row) => isBarred(row) && !isZero(row))) continue;
        const settled = variables.map((row) => {
          const value = row.variable === 'on' ? on : isZero(row) || isBarred(row) ? 0 : undefined;
          return { ...row, semicontinuous: undefined, ...(value !== undefined && { lower: value, upper: value }) };
        });
        const rows = constraints.map((row) => (isOff(row) ? { constraint: row.constraint } : row));
        yield checkInstance({ kind: 'mip', variables: settled, constraints: rows, coefficients });
      }
    }
  }
}

describe.each(['auto', 'dantzig-wolfe', 'benders'])('%s', (method) => {
  it('agrees with enumeration on minimum lots, indicators and sets', { timeout: 60_000 * scale }, async () => {
    const verdicts = {};
    for (const seed of range(15 * scale)) {
      const instance = randomLogic(seed + 1000 * method.length);
      const objective = Math.min(...[...plainModels(instance)].map((plain) => enumerate(plain).objective ?? Infinity));
      const status = objective < Infinity ? 'optimal' : 'infeasible';
      verdicts[`seed ${seed}`] = await verdictOn(instance, { method }, { status, objective });
    }
    expectSound(verdicts);
  });
});

it('names the minimum lot, the switched row and the set that a plan breaks', () => {
  const instance = checkInstance({
    kind: 'mip',
    variables: [
      { variable: 'a', semicontinuous: true, lower: 5 },
      { variable: 'b' },
      { variable: 'on', type: 'binary' },
    ],
    constraints: [{ constraint: 'cap', upper: 1 }],
    coefficients: [{ constraint: 'cap', variable: 'b', coefficient: 1 }],
    indicators: [{ constraint: 'cap', variable: 'on', value: 0 }],
    sets: ['a', 'b'].map((variable, weight) => ({ set: 's', type: 1, variable, weight })),
  });
  const broken = (values) =>
    checkPlan(instance, { values: Object.entries(values).map(([variable, value]) => ({ variable, value })) })
      .violations;
  expect(broken({ b: 3, on: 1 })).toEqual([]);
  expect(broken({ a: 2, b: 3 })).toEqual([
    'a is 2, below its lower limit of 5',
    'cap sums to 3, above its upper limit of 1',
    'set s of type 1 has both a and b',
  ]);
});
