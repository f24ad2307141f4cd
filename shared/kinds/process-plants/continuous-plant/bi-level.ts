import { cutsOf, type Logic, type LogicCut, withCuts } from '../../../methods/benders/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { offerValues } from '../../../methods/subproblem.ts';
import { type Term, terms } from '../../../model/builder.ts';
import { solveModel } from '../../../model/solve.ts';

import { sum } from '../../../support/arrays.ts';
import type { Assigning } from './path-model.ts';
import { overChangeovers, type Plant, sequencesOf } from './plant.ts';
import type { PlantPlan } from './schema.ts';
import { runningHours } from './stock.ts';
import type { UpperLevel } from './upper-level.ts';

/** Period after period, whether each product has a lot. */
export type Assignment = boolean[];

function assignmentIn({ assigned }: Assigning, values: Float64Array): Assignment {
  return assigned.flat().map((column) => values[column] > 0.5);
}

/** A model's assignment columns, split by an assignment: the paper's sets Z1 and Z0, or M and N. */
function split({ assigned }: Assigning, assignment: Assignment): { chosen: number[]; others: number[] } {
  const columns = assigned.flat();
  return {
    chosen: columns.filter((_, position) => assignment[position]),
    others: columns.filter((_, position) => !assignment[position]),
  };
}

/**
 * The bi-level decomposition of Erdirik-Dogan and Grossmann (2006), with their equation numbers. The upper level
 * chooses each period's products, and the lower level finds the best schedule that uses no others.
 */
export function biLevel(plant: Plant, upper: UpperLevel, lower: Formulation<PlantPlan> & Assigning): Logic<Assignment> {
  return {
    master: upper.model,

    exclude(values) {
      const { chosen, others } = split(upper, assignmentIn(upper, values));
      // The integer cut (37) and the subset cuts (40) together say just this: choose some other product too.
      const integerAndSubsets = { terms: terms(others), lower: 1 };
      // Superset cuts (42). A superset's relaxed profit is no higher, but its real profit may be.
      const supersets = others.map((other) => ({
        terms: terms([...chosen, other]),
        upper: chosen.length,
        unsafe: true,
      }));
      return [integerAndSubsets, ...supersets];
    },

    check({ values, cutoff, seconds, memos }, context) {
      const allowed = assignmentIn(upper, values);
      const bounds = lower.model.upper.slice();
      for (const column of split(lower, allowed).others) bounds[column] = 0; // (35)
      const noGoods = memos
        .filter((memo) => memo.every((isUsed, position) => allowed[position] || !isUsed))
        .map((memo) => split(lower, memo))
        .map(({ chosen, others }) => ({ terms: [...terms(chosen), ...terms(others, -1)], upper: chosen.length - 1 })); // (36)

      const outcome = solveModel(withCuts({ ...lower.model, upper: bounds }, 0, noGoods.flatMap(cutsOf)), {
        seconds: Math.min(seconds, context.secondsLeft()),
        gap: context.gap / 2,
        cutoff,
        onBound: () => context.secondsLeft() <= 0,
      });
      if (outcome.values) offerValues(context, lower, outcome.values);
      if (outcome.status !== 'optimal' || !outcome.values) return { bound: outcome.bound };
      const used = assignmentIn(lower, outcome.values);
      const cuts = capacityCuts(plant, upper, used, lower.decode(outcome.values));
      return { bound: outcome.bound, cuts, memo: used };
    },
  };
}

/** Cuts (43): a superset of a schedule's products loses at least its changeover hours. A cleverer order may not. */
function capacityCuts(plant: Plant, upper: UpperLevel, used: Assignment, plan: PlantPlan): LogicCut[] {
  const sequences = sequencesOf(plant, plan);
  const lost = sum(
    sequences.map((sequence, period) => overChangeovers(plant.changeoverHours, sequence, sequences.at(period + 1))),
  );
  const running: Term[] = upper.made.flatMap((made) => runningHours(plant, made));
  const { chosen, others } = split(upper, used);
  return others.map((other) => ({
    terms: [...running, ...terms([...chosen, other], lost)],
    upper: sum(plant.hours) + lost * chosen.length,
    unsafe: true,
  }));
}
