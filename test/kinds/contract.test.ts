import { existsSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { flipSense } from '../../shared/methods/problem.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { gather, integerColumns } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { sizes } from '../../shared/planning/kind.ts';
import { formatTables } from '../../shared/tables/json.ts';
import { generateInstance, kinds, problemOf, readInstance, readInstanceFile } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

/** Methods that refuse a variant, for lack of periods or of the single-level structure. */
const unsuited = {
  stages: ['dantzig-wolfe', 'scenario-groups'],
  routing: ['rolling-horizon'],
  levels: ['setup-tree'],
};

/** The long run has time for a second instance. */
const seeds = process.env.LOTFAN_NUMERICS_SCALE ? [1, 2] : [1];

describe.each(kinds)('$name', (kind) => {
  it('has an example and a page of docs', async () => {
    expect((await readInstanceFile(`examples/${kind.name}.json`)).kind).toBe(kind.name);
    expect(existsSync(`docs/kinds/${kind.name}.md`)).toBe(true);
  });

  const variants = Object.keys(kind.variants ?? {});

  it.each(sizes)('generates valid %s instances, the same for the same seed', (size) => {
    for (const variant of [undefined, ...variants]) {
      const [first, again, other] = [1, 1, 2].map((seed) =>
        JSON.stringify(generateInstance(kind, size, seed, variant)),
      );
      expect(again === first).toBe(true);
      expect(other === first).toBe(false);
    }
  });

  it('round-trips through JSON', async () => {
    const instance = generateInstance(kind, 'small', 1);
    expect(await readInstance({ name: 'copy.json', bytes: Buffer.from(formatTables(instance)) })).toEqual(instance);
  });

  describe.each([...seeds.map((seed) => [seed]), ...variants.map((variant) => [1, variant])])(
    'tiny instance %i %s',
    (seed, variant) => {
      const instance = generateInstance(kind, 'tiny', seed, variant);
      const problem = problemOf(instance);
      let optimum = { cost: 0, plan: {} };
      beforeAll(async () => {
        const result = await solveInline(instance, { method: 'monolithic', gap: 1e-7 });
        expect(result.status).toBe('optimal');
        optimum = { cost: flipSense(problem, result.objective), plan: result.plan };
      });

      it.each(Object.keys(problem.formulations))('formulation %s has that optimum, and holds its plan', (name) => {
        const { model, decode, encode } = problem.formulations[name]();
        const { objective, values } = solveModel(model);
        expectClose(objective, optimum.cost, 1e-5);
        expectClose(flipSense(problem, problem.evaluate(decode(values)).objective), optimum.cost, 1e-5);
        if (!encode) return;
        const pinned = { ...model, lower: model.lower.slice(), upper: model.upper.slice() };
        const fixed = gather(encode(optimum.plan), integerColumns(model));
        fixed.indices.forEach((column, entry) => {
          pinned.lower[column] = fixed.values[entry];
          pinned.upper[column] = fixed.values[entry];
        });
        expectClose(solveModel(pinned).objective, optimum.cost, 1e-5);
      });

      it.each(kind.methods.filter(({ name }) => !unsuited[variant]?.includes(name)))(
        '$name gives a checked plan and an honest bound',
        async ({ name, exact }) => {
          // Methods that improve until the time is up get little of it.
          const timeLimit = { search: 0.4, 'fix-and-optimize': 1.5, 'progressive-selection': 1.5 }[name] ?? 20;
          const result = await solveInline(instance, { method: name, timeLimit });
          const tolerance = 1e-5 * Math.max(1, Math.abs(optimum.cost));
          expect(result.plan).not.toBeNull();
          expect(flipSense(problem, result.objective)).toBeGreaterThan(optimum.cost - tolerance);
          if (result.bound !== null) expect(flipSense(problem, result.bound)).toBeLessThan(optimum.cost + tolerance);
          if (exact) expect(result.status).toBe('optimal');
          if (result.status === 'optimal') expectClose(flipSense(problem, result.objective), optimum.cost, 1.1e-4);
        },
      );
    },
  );
});
