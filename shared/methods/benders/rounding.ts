import { integerColumns } from '../../model/model.ts';
import { sum } from '../../support/arrays.ts';
import { isFractional } from '../tree/pruning.ts';
import type { Engine } from './engine.ts';
import { checkPoint } from './resolve-loop.ts';
import { pointOf } from './rounds.ts';

const attempts = 4;

/**
 * Rounds up the largest fractions of a point, as many as all fractions add up to, and the rest down. Where the master
 * or its cuts forbid that, it rounds up one more. The workers check the result, which gives cuts and perhaps a plan.
 */
export async function tryRounding(engine: Engine, point: Float64Array): Promise<void> {
  const { master, run } = engine;
  const { model } = master;
  const integers = integerColumns(model);
  const fraction = (column: number): number =>
    isFractional(point[column]) ? point[column] - Math.floor(point[column]) : 0;
  const largestFirst = integers.filter(fraction).sort((one, other) => fraction(other) - fraction(one));
  const fewest = Math.round(sum(largestFirst.map(fraction)));
  for (let count = fewest; count < fewest + attempts && count <= largestFirst.length; count++) {
    const raised = new Set(largestFirst.slice(0, count));
    const whole = integers.map((column) => Math.round(point[column] - fraction(column)) + Number(raised.has(column)));
    if (integers.some((column, place) => whole[place] < model.lower[column] || whole[place] > model.upper[column]))
      return;
    master.setBounds(integers, whole, whole);
    const { values } = master.solve(() => run.secondsLeft());
    master.setBounds(
      integers,
      integers.map((column) => model.lower[column]),
      integers.map((column) => model.upper[column]),
    );
    if (values) return checkPoint(engine, pointOf(model, values));
  }
}
