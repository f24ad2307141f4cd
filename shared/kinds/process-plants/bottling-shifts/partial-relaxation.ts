import { z } from 'zod';
import type { Method, Task } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { solveSubproblem } from '../../../methods/subproblem.ts';
import { activityOf } from '../../../model/extend.ts';
import { gather, integerColumns, relaxed, type SparseVector } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';
import * as tolerance from '../../../model/tolerances.ts';

import { type BottlingModel, type Shape, shapes } from './model.ts';
import type { Plant } from './plant.ts';
import type { BottlingProblem } from './problem.ts';
import type { BottlingPlan } from './schema.ts';

const settings = z.object({
  keep: setting
    .choice('allow the products that the relaxation makes at all, or only on its days', ['products', 'days'])
    .default('products'),
  formulation: setting.choice('the formulation to relax', shapes).default('paper'),
  stop: setting
    .choice("how far to go: the LP's bound, the partial relaxation's, or a plan", ['lp', 'bound', 'plan'])
    .default('plan'),
});
type Settings = z.infer<typeof settings>;

/** What the relaxation decides. */
interface Guide {
  shifts: number[];
  /** By product and day. */
  isMade: boolean[][];
}

/** PLP: setups and production are relaxed, while shifts and syrups stay whole. */
const relax: Task<{ formulation: Shape; isLinear: boolean; seconds: number }, Guide | undefined, BottlingProblem> = {
  name: 'partial relaxation',
  run({ formulation, isLinear, seconds }, context) {
    const { model, choices, output, rosterAt } = context.problem.formulations[formulation]();
    const integer = model.integer.slice();
    for (const { setUp, filling } of choices.flat(2)) integer[setUp] = integer[filling] = 0;
    const { values, bound } = solveModel(isLinear ? relaxed(model) : { ...model, integer }, {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: context.gap,
      onBound: () => context.secondsLeft() <= 0,
    });
    context.prove(bound);
    if (!values) return undefined;
    const isMade = output.map((byDay) => byDay.map((made) => activityOf(made, values) > tolerance.used));
    return { shifts: rosterAt(values).shifts, isMade };
  },
};

/** Fixes the shifts, and rules out the products that the guide does not make. Those still owe their shortage. */
function fixings(
  plant: Plant,
  { model, staffed, choices }: BottlingModel,
  guide: Guide,
  keep: Settings['keep'],
): SparseVector {
  const values = new Float64Array(model.cost.length);
  const columns = staffed.flat();
  choices.forEach((own, line) => {
    for (const column of staffed[line].slice(0, guide.shifts[line])) values[column] = 1;
    own.forEach((now, period) => {
      const day = Math.floor(period / plant.periodsPerDay);
      const barred = now.filter(
        ({ product }) => !(keep === 'days' ? guide.isMade[product][day] : guide.isMade[product].includes(true)),
      );
      columns.push(...barred.map(({ filling }) => filling));
      // A line that is left with no product must still be set up for one.
      if (barred.length < now.length) columns.push(...barred.map(({ setUp }) => setUp));
    });
  });
  return gather(values, columns);
}

/** Of the time, what the relaxation may take at first. */
const relaxationShare = 0.6;

/** Heuristics 2 and 3 of Sargut and Azizoğlu (2017). */
export const partialRelaxation: Method<Settings, Guide, BottlingProblem> = {
  name: 'partial-relaxation',
  summary: 'takes the shifts and the products from a relaxation, and solves the model that is left',
  exact: false,
  settings,
  tasks: [relax, solveSubproblem],
  async solve(run, { keep, formulation: relaxedShape, stop }) {
    let found = run.resumed;
    for (let share = stop === 'plan' ? relaxationShare : 1; !found && run.active(); share = 1) {
      found = await run.call(relax, () => ({
        formulation: relaxedShape,
        isLinear: stop === 'lp',
        seconds: share * run.budgetLeft(),
      }));
    }
    const guide = found;
    if (!guide || stop !== 'plan') return;
    run.checkpoint(() => guide);

    const formulation = relaxedShape === 'paper' ? 'linked' : relaxedShape;
    const whole = run.problem.formulations[formulation]();
    const fixed = fixings(run.problem.plant, whole, guide, keep);
    const isFixed = new Set(fixed.indices);
    const free = integerColumns(whole.model).filter((column) => !isFixed.has(column));
    for (let status = 'limit'; status === 'limit' && run.active(); run.count('rounds')) {
      ({ status } = await run.call(solveSubproblem, () => {
        const values = run.best && whole.encode?.(run.best.plan as BottlingPlan);
        return { formulation, fixed, start: values && gather(values, free), seconds: run.secondsLeft() };
      }));
    }
  },
};
