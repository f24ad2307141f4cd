import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Accumulator } from '../../shared/lp/accumulator.ts';
import { SparseFactors } from '../../shared/lp/sparse-factors.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';

function factorsOf(columns) {
  const builder = new ModelBuilder();
  for (const _ of columns) builder.continuous();
  for (const column of columns)
    builder.equal(
      column.map((value, row) => [value, row]),
      0,
    );
  return SparseFactors.of(builder.build().rows);
}

it('solves with a matrix and with its transpose, from triangular to full', () =>
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 70 }), fc.constantFrom(0.01, 0.04, 0.5), (seed, size, density) => {
      const random = new Random(seed);
      const columns = random
        .shuffled(range(size))
        .map((pivot) => range(size).map((row) => (row === pivot || random.chance(density) ? random.uniform(1, 3) : 0)));
      const factors = factorsOf(columns);
      for (const isTransposed of [false, true]) {
        const [given, found] = [new Accumulator(size), new Accumulator(size)];
        for (const _ of range(2)) given.add(random.below(size), 1);
        factors[isTransposed ? 'solveTransposed' : 'solve'](given, found);
        const entry = (line, other) => (isTransposed ? columns[line][other] : columns[other][line]);
        const errors = range(size).map(
          (line) => sum(range(size).map((other) => entry(line, other) * found.values[other])) - given.values[line],
        );
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-7);
      }
    }),
    { seed: 1, numRuns: 60 },
  ));

it('refuses a singular matrix', () => {
  expect(
    factorsOf([
      [1, 2],
      [2, 4],
    ]),
  ).toBeUndefined();
  expect(
    factorsOf([
      [1, 0],
      [3, 0],
    ]),
  ).toBeUndefined();
});
