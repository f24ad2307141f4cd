import { beforeAll, expect, it } from 'vitest';
import { ModelBuilder, terms } from '../../shared/model/builder.ts';
import { solveFromDive } from '../../shared/model/dive.ts';
import { highs, loadHighs, writeModel } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { Solver } from '../../shared/model/solver.ts';
import { submodel } from '../../shared/model/submodel.ts';

beforeAll(loadHighs);

/** Minimise 10 - 5x - 4y with 6x + 4y ≤ 24 and x + 2y ≤ 6: -11 at (3, 1.5), or -10 at (4, 0) in whole numbers. */
function textbook(type) {
  const builder = new ModelBuilder();
  const [x, y] = [builder[type]({ cost: -5 }), builder[type]({ cost: -4 })];
  builder.offset = 10;
  builder.atMost(
    [
      [2, x],
      [4, y],
      [4, x],
    ],
    24,
  );
  builder.atMost(
    [
      [1, x],
      [2, y],
    ],
    6,
  );
  return builder.build();
}

it('solves an LP with duals, and again warm after changes', () => {
  const solver = new Solver(textbook('continuous'));
  const { objective, rowDuals } = solver.solve({ seconds: 5, cutoff: 100 });
  expect([objective, ...rowDuals]).toEqual([-11, -0.75, -0.5].map((value) => expect.closeTo(value)));
  solver.setColumnBounds([0], [0], [2]);
  expect(solver.solve().objective).toBeCloseTo(-8);
  solver.setRowBounds([1], [20], [20]);
  expect(solver.solve()).toMatchObject({ status: 'infeasible', bound: Infinity });
  solver.dispose();
});

it('solves a MIP, and under a cutoff proves no more than the cutoff', () => {
  expect(solveModel(textbook('integer'))).toMatchObject({ status: 'optimal', objective: expect.closeTo(-10) });
  const cut = solveModel(textbook('integer'), { cutoff: -10.5 });
  expect(cut.status).toBe('cutoff');
  expect(cut.bound).toBeLessThanOrEqual(-10.5);
});

it('proves nothing without time', () => {
  expect(solveModel(textbook('integer'), { seconds: 0 })).toMatchObject({ status: 'limit', bound: -Infinity });
});

it.each([
  [2, 'unbounded'],
  [1, 'infeasible'],
])('tells an unbounded MIP from an infeasible one with a ray (%i)', (total, status) => {
  const builder = new ModelBuilder();
  builder.continuous({ cost: -1 });
  builder.equal(terms([builder.integer(), builder.integer()], 2), total);
  expect(solveModel(builder.build()).status).toBe(status);
});

it('checks the rows of a model whose columns are all held', () => {
  const held = (...values) => solveModel(submodel(textbook('integer'), [], [0, 1], Float64Array.from(values)));
  expect(held(2, 2)).toMatchObject({ status: 'optimal', objective: -8 });
  expect(held(4, 1).status).toBe('infeasible');
});

it('dives to a whole solution, backing up where rounding up fails', () => {
  const builder = new ModelBuilder();
  const [large, small] = [builder.integer({ cost: 1 }), builder.integer({ cost: 1 })];
  builder.equal(
    [
      [5, large],
      [3, small],
    ],
    9,
  );
  expect([...solveFromDive(builder.build(), { seconds: 0 }, 10).values]).toEqual([
    expect.closeTo(0),
    expect.closeTo(3),
  ]);
  builder.atMost([[1, small]], 2);
  expect(solveFromDive(builder.build(), { seconds: 10 }, 10).status).toBe('infeasible');
});

it.each(['mps', 'lp'])("writes %s in the user's own sense", (format) => {
  const objective = highs().withModel({ format, data: writeModel(textbook('integer'), format, true) }, (model) => {
    model.options.set('output_flag', false);
    model.run();
    return model.getObjectiveValue();
  });
  expect(objective).toBeCloseTo(10);
});

it('does not leak', () => {
  const builder = new ModelBuilder();
  builder.atLeast(terms(Array.from({ length: 2000 }, (_, index) => builder.continuous({ cost: 1 + index }))), 1);
  const model = builder.build();
  solveModel(model);
  const before = highs().memoryBytes;
  for (let solves = 0; solves < 300; solves++) solveModel(model);
  expect(highs().memoryBytes).toBe(before);
});
