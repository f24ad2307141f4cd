import { checkedPlan, checkPlan, type Instance, notesOn } from '../instances/instance.ts';
import type { GivenPlan } from '../instances/read-plan.ts';
import type { Evaluation, Plan } from '../methods/problem.ts';
import * as tolerance from '../model/tolerances.ts';
import type { Answers } from '../planning/answers/answer-table.ts';
import { answersOf } from '../planning/answers/answers.ts';
import { withoutNoisyCauses } from '../planning/checks.ts';
import type { Kind } from '../planning/kind.ts';
import type { Picture } from '../planning/pictures/picture.ts';
import { sum } from '../support/arrays.ts';
import { listed } from '../support/words.ts';
import { formatNumber } from './progress.ts';
import { textTable } from './text-table.ts';

/** What `lotfan check` finds. It reads back as a plan. */
export interface PlanCheck extends Pick<Evaluation, 'objective' | 'breakdown' | 'violations'> {
  kind: string;
  keepsRules: boolean;
  notes: string[];
  plan: Plan;
  answers: Answers;
}

export function planCheck(kind: Kind, instance: Instance, given: GivenPlan): { check: PlanCheck; pictures: Picture[] } {
  const plan = checkedPlan(kind, instance, given.plan);
  const { objective, breakdown, violations } = checkPlan(kind, instance, plan, given.settings);
  const notes = notesOn(kind, instance);
  const keepsRules = violations.length === 0;
  if (keepsRules) notes.push(...remarksOnClaim(given, { objective, breakdown }));
  const [firstDay, itsFirstDay] = [kind.replanning?.firstDay?.(instance), given.details?.firstDay];
  if (firstDay && itsFirstDay && firstDay !== itsFirstDay)
    notes.push(`The plan was made for periods from ${itsFirstDay}, and is checked here as if from ${firstDay}.`);
  const check = {
    kind: kind.name,
    keepsRules,
    objective,
    breakdown: withoutNoisyCauses(breakdown),
    violations,
    notes,
    plan,
  };
  try {
    const pictures = kind.pictures?.(instance, plan) ?? [];
    return { check: { ...check, answers: answersOf(kind, instance, plan, pictures) }, pictures };
  } catch (error) {
    // Pictures and answers are promised only of plans that keep every rule.
    if (keepsRules) throw error;
    return { check: { ...check, answers: {} }, pictures: [] };
  }
}

/** A job from a start plan may have paid for moved lots, of which its instance's file knows nothing. */
function remarksOnClaim(
  { objective: claimed, breakdown: causes = {} }: GivenPlan,
  { objective, breakdown }: Pick<Evaluation, 'objective' | 'breakdown'>,
): string[] {
  const agrees = (figure: number): boolean =>
    Math.abs(figure - objective) <= tolerance.feasibility * Math.max(1, Math.abs(objective));
  if (claimed == null || agrees(claimed)) return [];
  const further = Object.keys(causes).filter((cause) => !(cause in breakdown));
  const says = `The result says ${formatNumber(claimed)}`;
  return agrees(claimed - sum(further.map((cause) => causes[cause])))
    ? [`${says}, since it also counts ${listed(further)}.`]
    : [`${says}, so the plan or the instance has changed since.`];
}

export function checkInWords({ keepsRules, objective, breakdown, violations, answers: { late } }: PlanCheck): string {
  const verdict = keepsRules
    ? [`The plan keeps every rule. Its objective is ${formatNumber(objective)}.`]
    : [['The plan breaks these rules:', ...violations].join('\n  ')];
  const causes = Object.entries(breakdown).map(
    ([cause, amount]) => `  ${cause.padEnd(14)}${formatNumber(amount).padStart(16)}`,
  );
  const asItStands = keepsRules ? [] : [`As it stands, its objective would be ${formatNumber(objective)}.`];
  const costs = Number.isFinite(objective) ? [...asItStands, ...causes] : [];
  return [...verdict, ...costs, ...(late ? [late.rows.length > 0 ? textTable(late) : late.about] : [])].join('\n');
}
