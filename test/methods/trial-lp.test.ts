import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { DualSimplex } from '../../shared/lp/dual-simplex.ts';
import { HighsTrialLp } from '../../shared/lp/highs-trial-lp.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { addStockBalance } from '../../shared/planning/stock/stock-balance.ts';

import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { expectClose } from '../support/solve.ts';

beforeAll(loadHighs);

const makers = {
  'the simplex on an inverse': (model) => new DualSimplex(model, false),
  'the simplex on factors': (model) => new DualSimplex(model, true),
  HiGHS: (model) => new HighsTrialLp(model),
};

it.each(Object.entries(makers))('%s accepts exactly the changes that a fresh solve would', (_name, make) => {
  const verdicts = new Set();
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const builder = new ModelBuilder();
      const columns = range(12).map(() => builder.continuous({ cost: random.below(6), upper: 8 }));
      for (const _ of range(7))
        builder.atLeast(
          random
            .shuffled(columns)
            .slice(0, 5)
            .map((column) => [random.integer(-2, 4), column]),
          0,
        );
      let model = builder.build();
      const lp = make(model);
      expect(lp.acceptIfBelow(Infinity)).toBe(true);

      for (const _ of range(25)) {
        const trial = structuredClone(model);
        const [column, row] = [random.pick(columns), random.below(7)];
        trial.lower[column] = random.below(3);
        trial.upper[column] = trial.lower[column] + random.below(6);
        trial.rowLower[row] = random.integer(-3, 15);
        trial.rowUpper[row] = trial.rowLower[row] + random.below(9);
        lp.setColumnBounds(column, trial.lower[column], trial.upper[column]);
        lp.setRowBounds(row, trial.rowLower[row], trial.rowUpper[row]);
        const cutoff = lp.objective + random.uniform(-2, 10);
        const accepted = lp.acceptIfBelow(cutoff);
        expect(accepted).toBe(solveModel(trial).objective <= cutoff);
        verdicts.add(accepted);
        if (accepted) model = trial;
        expectClose(lp.objective, solveModel(model).objective);
        expectClose(
          columns.reduce((total, index) => total + model.cost[index] * lp.value(index), 0),
          lp.objective,
        );
      }
      lp.dispose?.();
    }),
    { seed: 5, numRuns: 15 },
  );
  expect(verdicts.size).toBe(2);
});

it('gives a rewritten column the effect of a fresh solve, also after trials that were undone', () => {
  const random = new Random(1);
  const needs = [9, 14, 6];
  const covering = (entries, uppers) => {
    const builder = new ModelBuilder();
    const columns = uppers.map((upper) => builder.continuous({ cost: 2, upper }));
    for (const [row, need] of needs.entries())
      builder.atLeast(
        [...columns.map((column) => [entries[column][row], column]), [1, builder.continuous({ cost: 3 })]],
        need,
      );
    return builder.build();
  };
  let [entries, uppers] = [range(5).map(() => [1, 1, 1]), [0, 0, 0, 0, 0]];
  const lp = new DualSimplex(covering(entries, uppers));
  const verdicts = new Set();
  for (const _ of range(150)) {
    const [opened, closed] = random.shuffled(range(5));
    if (lp.value(opened) > 0 && lp.value(opened) < 4) expect(lp.rewriteColumn(opened, [0, 0, 0])).toBe(false);
    const trial = { entries: [...entries], uppers: uppers.with(closed, 0) };
    const fresh = needs.map(() => random.below(5));
    if (uppers[opened] === 0 && lp.rewriteColumn(opened, fresh)) {
      [trial.entries[opened], trial.uppers[opened]] = [fresh, 4];
      lp.setColumnBounds(opened, 0, 4);
    }
    const cutoff = lp.objective + random.uniform(-2, 10);
    lp.setColumnBounds(closed, 0, 0);
    const accepted = lp.acceptIfBelow(cutoff);
    expect(accepted).toBe(solveModel(covering(trial.entries, trial.uppers)).objective <= cutoff);
    verdicts.add(accepted);
    if (accepted) ({ entries, uppers } = trial);
    expectClose(lp.objective, solveModel(covering(entries, uppers)).objective);
  }
  expect(verdicts.size).toBe(2);
});

it('stays exact on factors through long walks, far jumps and jumps that fail', () => {
  const random = new Random(2);
  const builder = new ModelBuilder();
  const periods = range(30);
  const made = range(8).map(() => {
    const lots = periods.map(() => builder.continuous({ upper: 60 }));
    const due = periods.map(() => random.integer(1, 9));
    const flow = (period) => [[1, lots[period]]];
    addStockBalance(builder, { periods: 30, tags: {}, due, flow, holdingCost: random.uniform(1, 2), backlogCost: 9 });
    return lots;
  });
  for (const period of periods)
    builder.atMost(
      made.map((lots) => [random.uniform(0.5, 1.5), lots[period]]),
      45,
    );
  const model = builder.build();
  const lp = new DualSimplex(structuredClone(model), true);
  const open = (column, upper) => {
    model.upper[column] = upper;
    lp.setColumnBounds(column, 0, upper);
  };
  for (const _ of range(4)) {
    for (const _ of range(2500)) {
      open(random.pick(random.pick(made)), random.pick([0, 60]));
      lp.acceptIfBelow(Infinity);
    }
    expectClose(lp.objective, solveModel(model).objective);
    for (const column of made.flat()) lp.setColumnBounds(column, 50, 60);
    expect(lp.acceptIfBelow(Infinity)).toBe(false);
    expectClose(lp.objective, solveModel(model).objective);
    for (const column of made.flat()) open(column, model.upper[column] > 0 ? 0 : 60);
    expect(lp.acceptIfBelow(Infinity)).toBe(true);
    expectClose(lp.objective, solveModel(model).objective);
  }
});
