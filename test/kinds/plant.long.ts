import { beforeAll, expect, it } from 'vitest';
import { loadHighs } from '../../shared/model/highs.ts';
import { range } from '../../shared/support/arrays.ts';
import { solveInline } from '../support/solve.ts';
import {
  enumerableShapes,
  enumerated,
  expectAgreement,
  expectNoPlanMissed,
  largerShape,
  randomPlant,
} from './plant-random.ts';

beforeAll(loadHighs);

it.each(range(30))('misses no plan of random plant %i', async (seed) => {
  for (let attempt = 0; ; attempt++) {
    const instance = randomPlant(1000 * seed + attempt, enumerableShapes[seed % 3]);
    const least = enumerated(instance, 25_000);
    if (least !== undefined) return expectNoPlanMissed(instance, least, ['monolithic', 'cut-and-branch']);
  }
});

it.each(range(120))('agrees with itself on random plant %i', (seed) =>
  expectAgreement(randomPlant(seed, { ...largerShape, products: 3 + (seed % 2) }), seed),
);

it.each(range(30))('loses no optimum to cuts on random plant %i', async (seed) => {
  const instance = randomPlant(seed + 500, largerShape);
  const plain = await solveInline(instance, { method: 'monolithic', gap: 0, settings: { formulation: 'plain' } });
  const cut = await solveInline(instance, { method: 'cut-and-branch', gap: 0 });
  expect(cut.status).toBe(plain.status);
  if (plain.plan) expect(cut.objective).toBeCloseTo(plain.objective, 3);
});
