import { flipSense, type Plan } from '../methods/problem.ts';
import { integerColumns } from '../model/model.ts';
import { distinct } from '../model/names.ts';
import { solveModel } from '../model/solve.ts';
import * as tolerance from '../model/tolerances.ts';
import type { Kind } from '../planning/kind.ts';
import { InputError } from '../support/errors.ts';
import { listed } from '../support/words.ts';
import { asLpName, type ExportedModel, exportedModel, type ModelChoice } from './exported-model.ts';
import type { Instance } from './instance.ts';
import { type Values, writeSolution } from './solution-file.ts';

// Between plans and the solutions of an exported model.

/** Its integers must be whole, since decoding would round them and hide that they were not. */
export function planFromSolution(kind: Kind, instance: Instance, given: Values, choice: ModelChoice): Plan {
  const direct = kind.solutions?.planOf(instance, given);
  if (direct) return direct;
  const { model, formulation } = exportedModel(kind, instance, choice);
  const spellings = [distinct(model.columnNames.map(asLpName)), model.columnNames];
  const columns = new Map(spellings.flatMap((names) => names.map((name, column) => [name, column])));
  const strangers = [...given.keys()].filter((name) => !columns.has(name)).map((name) => `"${name}"`);
  if (strangers.length > 0) {
    throw new InputError(`the model has no variable ${listed(strangers, 3)}; give the --formulation that was exported`);
  }
  const values = new Float64Array(model.cost.length);
  for (const [name, value] of given) {
    const column = columns.get(name) ?? 0;
    values[column] = model.integer[column] ? Math.round(value) : value;
    if (Math.abs(values[column] - value) > tolerance.refutation)
      throw new InputError(`${name} is ${value}, not a whole number`);
  }
  return formulation.decode(values);
}

/** The plan's integers, with the best values for the rest. Needs `loadHighs`. */
export function solutionFile({ problem, formulation, model }: ExportedModel, plan: Plan): string {
  const whole = formulation.encode?.(plan);
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  for (const column of whole ? integerColumns(model) : []) lower[column] = upper[column] = whole?.[column] ?? 0;
  const { objective, values } = whole ? solveModel({ ...model, lower, upper }) : { objective: 0, values: undefined };
  if (!values) throw new InputError('this formulation cannot hold the plan; try another with --formulation');
  return writeSolution(
    flipSense(problem, objective),
    Array.from(values, (value, column) => [model.columnNames[column], value]),
  );
}
