import type { Task } from '../../../methods/method.ts';
import { offerValues } from '../../../methods/subproblem.ts';
import { solveFromDive } from '../../../model/dive.ts';
import { range } from '../../../support/arrays.ts';
import { type Generated, generatePatterns, type Restriction } from './master.ts';
import { fullCovering, patternModel } from './model.ts';
import { homogeneous, inPeriods } from './patterns.ts';
import type { PlantProblem } from './problem.ts';

/** Column generation under a restriction. Without fixed setups its bound holds for the whole problem. */
export const pricePatterns: Task<Restriction & { seconds: number }, Generated, PlantProblem> = {
  name: 'price patterns',
  run({ seconds, ...restriction }, context) {
    const { plant, overall } = context.problem;
    context.prove(overall().bound);
    const seeds = [...homogeneous(plant), ...inPeriods(overall().used, range(plant.periods))];
    const limits = { seconds: Math.min(seconds, context.secondsLeft()), gap: context.gap };
    const generated = generatePatterns(plant, restriction, { seeds, ...limits });
    if (restriction.fixed.length === 0) context.prove(generated.bound);
    return generated.isSolved ? generated : { ...generated, used: seeds };
  },
};

export interface Window extends Restriction {
  /** The keys of the setups that must be whole. Without it everything must be, and solutions are plans. */
  whole?: string[];
  /** Whether to add the Wagner-Whitin inequalities. */
  isTight?: boolean;
  seconds: number;
}

/** Solves the model over some patterns, which proves nothing. Returns the keys of the setups that it makes. */
export const solveWindow: Task<Window, string[] | undefined, PlantProblem> = {
  name: 'pattern window',
  run({ patterns, fixed, whole, isTight, seconds }, context) {
    const { plant } = context.problem;
    const formulation = patternModel(plant, patterns, isTight ? fullCovering(plant) : {});
    const { model, setups } = formulation;
    const [fixedAt, isWhole] = [new Map(fixed), new Set(whole)];
    if (whole) model.integer.fill(0);
    for (const { key, column } of setups) {
      model.lower[column] = fixedAt.get(key) ?? 0;
      model.upper[column] = fixedAt.get(key) ?? 1;
      if (isWhole.has(key)) model.integer[column] = 1;
    }
    const limits = {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: context.gap,
      onIncumbent: whole ? undefined : (values: Float64Array): void => void context.offer(formulation.decode(values)),
      onBound: (): boolean => context.secondsLeft() <= 0,
    };
    const { values } = solveFromDive(model, limits, Math.max(limits.seconds, context.secondsLeft() / 2));
    if (values && !whole) offerValues(context, formulation, values);
    return values && setups.flatMap(({ key, column }) => (values[column] > 0.5 ? key : []));
  },
};
