import { beforeAll, describe, it } from 'vitest';
import { loadHighs } from '../../shared/model/highs.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { enumerate, randomBlockMip } from '../support/block-mips.ts';
import { checkInstance, generateInstance, kindNamed } from '../support/instances.ts';
import { expectSound, inRandomUnits, scale, verdictOn } from '../support/numerics.ts';
import { solveInline } from '../support/solve.ts';

beforeAll(loadHighs);
const timeout = 60_000 * scale;

/** Lets a binary switch some rows off, at a price, by a big-M of `size`. The variables are bounded, so 1000 is enough. */
function withBigMs(seed, size) {
  const instance = randomBlockMip(seed);
  const random = new Random(seed);
  const sign = instance.sense === 'maximise' ? -1 : 1;
  for (const row of instance.variables)
    Object.assign(row, { lower: row.lower ?? -9, upper: row.upper ?? 9, free: undefined });
  for (const row of instance.constraints
    .filter(({ lower, upper }) => (lower ?? upper) === (upper ?? lower) && lower !== upper)
    .slice(0, 3)) {
    const [variable, isUpper] = [`off_${row.constraint}`, row.upper !== undefined];
    const isOffAtOne = random.chance(0.5);
    instance.variables.push({ variable, type: 'binary', cost: sign * (isOffAtOne ? 1 : -1) * random.integer(1, 6) });
    instance.coefficients.push({
      constraint: row.constraint,
      variable,
      coefficient: (isUpper === isOffAtOne ? -1 : 1) * size,
    });
    if (!isOffAtOne) row[isUpper ? 'upper' : 'lower'] += isUpper ? size : -size;
  }
  return instance;
}

/** Fixed charges on flows that only their costs bound, so that no big-M can be tightened from the rows. */
function fixedCharges(seed, size) {
  const random = new Random(seed);
  const [sites, needs] = [range(random.integer(2, 5)), range(random.integer(1, 3))];
  return {
    kind: 'mip',
    variables: sites.flatMap((site) => [
      { variable: `flow${site}`, cost: random.integer(1, 9) },
      { variable: `open${site}`, type: 'binary', cost: random.integer(5, 500) },
    ]),
    constraints: [
      ...sites.map((site) => ({ constraint: `link${site}`, upper: 0 })),
      ...needs.map((need) => ({ constraint: `need${need}`, lower: random.integer(5, 90) })),
    ],
    coefficients: sites.flatMap((site) => [
      { constraint: `link${site}`, variable: `flow${site}`, coefficient: 1 },
      { constraint: `link${site}`, variable: `open${site}`, coefficient: -size },
      ...needs.map((need) => ({
        constraint: `need${need}`,
        variable: `flow${site}`,
        coefficient: random.integer(1, 4),
      })),
    ]),
    blocks: sites.map((site) => ({ constraint: `link${site}`, block: String(site) })),
  };
}

/** Entries such as 1e-13, which a program's own arithmetic leaves where it meant 0. */
function withSpecks(seed) {
  const [instance, random] = [randomBlockMip(seed), new Random(seed)];
  // A row whose limit is 0 may as well be in tiny units, and is read so.
  const rows = instance.constraints.filter(({ lower, upper }) => lower || upper);
  const listed = new Set(instance.coefficients.map(({ constraint, variable }) => `${constraint} ${variable}`));
  for (const { variable } of random.shuffled(instance.variables).slice(0, 3)) {
    for (const { constraint } of rows.filter((row) => !listed.has(`${row.constraint} ${variable}`))) {
      instance.coefficients.push({
        constraint,
        variable,
        coefficient: random.pick([-1, 1]) * 10 ** -random.integer(11, 17),
      });
    }
  }
  return { ...instance, blocks: [] };
}

describe.each(['monolithic', 'branch-and-cut', 'dantzig-wolfe', 'benders'])('%s', (method) => {
  async function check(count, make) {
    const verdicts = {};
    for (const seed of range(count * scale)) {
      const { instance, truth, money = 1 } = await make(seed);
      const objective = truth.objective * money;
      verdicts[`seed ${seed}`] = await verdictOn(
        instance,
        { method },
        { ...truth, objective, unit: money, maximise: instance.sense === 'maximise' },
      );
    }
    expectSound(verdicts, 0.01);
  }

  it('agrees with enumeration on models in other units', { timeout }, () =>
    check(25, (seed) => ({
      ...inRandomUnits(randomBlockMip(seed), seed),
      truth: enumerate(checkInstance(randomBlockMip(seed))),
    })),
  );

  it.each([withBigMs, fixedCharges])('finds the same optimum whatever the size of a big-M (%#)', { timeout }, (make) =>
    check(10, (seed) => ({
      instance: make(seed, 10 ** (5 + (seed % 8))),
      truth: enumerate(checkInstance(make(seed, 1000))),
    })),
  );

  it('is not misled by specks of noise', { timeout }, () =>
    check(10, (seed) => {
      const truth = enumerate(checkInstance(randomBlockMip(seed)));
      // A speck may well block a ray, or let a far-off solution in.
      return { instance: truth.status === 'optimal' ? withSpecks(seed) : randomBlockMip(seed), truth };
    }),
  );

  it('solves stochastic programs in other units', { timeout }, () =>
    check(2, async (seed) => {
      const instance = generateInstance(kindNamed('stochastic'), 'tiny', seed);
      return {
        ...inRandomUnits(instance, seed),
        truth: await solveInline(instance, { method: 'monolithic', gap: 1e-7 }),
      };
    }),
  );
});
