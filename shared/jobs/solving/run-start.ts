import { fittedPlan } from '../../instances/fitted-plan.ts';
import { checkPlan } from '../../instances/instance.ts';
import type { Run } from '../../methods/method.ts';
import { formulationOf, objectiveFor, type Plan } from '../../methods/problem.ts';
import { solveSubproblem } from '../../methods/subproblem.ts';
import { gather, integerColumns } from '../../model/model.ts';
import { range } from '../../support/arrays.ts';
import { toFailure } from '../../support/errors.ts';
import { formatAmount, numbered } from '../../support/words.ts';
import type { JobOptions } from '../options.ts';
import type { Start } from '../start.ts';
import type { Workspace } from './workspace.ts';

/** Of the job's time, what a repair may take. */
const repairShare = 0.3;
const rulesQuoted = 3;

/** Makes the start plan the job's first, mended if need be, and says what became of it. */
export function beginFrom(start: Start, run: Run, workspace: Workspace, { settings }: JobOptions): void {
  const { kind, instance, problem } = workspace;
  const offer = (own: Plan): number => run.offer(problem.units?.fromUser(own) ?? own);
  const shown = (cost: number): string => formatAmount(objectiveFor(problem, cost));
  const { plan, changes } = fittedPlan(kind, instance, start);
  for (const change of changes) run.note(`The start plan: ${change}.`);
  const firstDay = kind.replanning?.firstDay?.(instance);
  if (firstDay && !start.firstDay)
    run.note(`The start plan has no dates, so its period 1 is taken to begin on ${firstDay}.`);
  if (start.freeze) {
    const periods = numbered(
      'period',
      range(start.freeze).map((period) => period + 1),
    );
    run.note(`The start plan is frozen in ${periods}. Bounds hold for plans that keep to that.`);
  }
  const cost = offer(plan);
  if (cost < Infinity) {
    run.detail('start', { objective: objectiveFor(problem, cost), isRepaired: false });
    run.note(`The job began from the start plan, whose objective is ${shown(cost)}.`);
    return;
  }

  const { violations } = checkPlan(kind, instance, plan, settings);
  const more = violations.length > rulesQuoted ? [`and ${violations.length - rulesQuoted} more`] : [];
  run.note(`The start plan breaks rules: ${[...violations.slice(0, rulesQuoted), ...more].join('; ')}.`);
  const seconds = repairShare * run.secondsLeft();
  try {
    const repaired = kind.replanning?.repair?.(instance, plan, kind.settings?.parse(settings) ?? {}, seconds);
    if (repaired && offer(repaired.plan) < Infinity) for (const note of repaired.notes) run.note(note);
    else if (withSameDecisions(problem.units?.fromUser(plan) ?? plan, run, seconds) < Infinity)
      run.note(
        "The start plan's whole-number decisions, such as setups, were kept, and its quantities worked out anew.",
      );
  } catch (error) {
    // Encoders are written for plans that keep the rules, and the job can do without a start.
    run.note(`The repair of the start plan gave up: ${toFailure(error).message}.`);
  }
  if (!run.best) {
    run.note('The start plan could not be repaired, so the job began without it.');
    return;
  }
  run.detail('start', { objective: objectiveFor(problem, run.best.cost), isRepaired: true });
  run.note(`The job began from the repaired plan, whose objective is ${shown(run.best.cost)}.`);
}

/** The repair that suits every kind: an LP over the plan's own integers. Returns its cost. */
function withSameDecisions(plan: Plan, run: Run, seconds: number): number {
  if (run.problem.canBeSolvedWhole?.() === false) return Infinity;
  const { model, encode } = formulationOf(run.problem);
  const fixed = encode && gather(encode(plan), integerColumns(model));
  const isWithinBounds = (column: number, entry: number): boolean =>
    !!fixed && fixed.values[entry] >= model.lower[column] && fixed.values[entry] <= model.upper[column];
  if (!fixed?.indices.length || !fixed.indices.every(isWithinBounds)) return Infinity;
  return solveSubproblem.run({ fixed, seconds }, run).cost;
}
