import { checkedPlan, checkPlan, type Instance, notesOn } from '../instances/instance.ts';
import type { GivenPlan } from '../instances/read-plan.ts';
import type { Evaluation, Plan } from '../methods/problem.ts';
import * as tolerance from '../model/tolerances.ts';
import type { Answers } from '../planning/answers/answer-table.ts';
import { answersOf } from '../planning/answers/answers.ts';
import { withoutNoisyCauses } from '../planning/checks.ts';
import type { Kind } from '../planning/kind.ts';
import type { Picture } from '../planning/pictures/picture.ts';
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
  const [claimed, keepsRules] = [given.objective ?? objective, violations.length === 0];
  if (keepsRules && Math.abs(claimed - objective) > tolerance.feasibility * Math.max(1, Math.abs(objective)))
    notes.push(`The result says ${formatNumber(claimed)}, so the plan or the instance has changed since.`);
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
