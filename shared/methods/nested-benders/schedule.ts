import * as tolerance from '../../model/tolerances.ts';
import { relativeGap } from '../method.ts';
import { hasIntegers, type Stage } from './scenario-tree.ts';
import type { Report, Rules } from './sweep.ts';

export const root = { node: 0, state: new Float64Array() };

/** Cuts that gain less than a thousandth only fill the pool while the gap is wide. */
const firstLooseness = 1 / 1000;
const [firstReach, furthestReach] = [1e3, 1e9];
/** Before the integers, the relaxation need not be closed to the last digit. */
const relaxationGap = 1 / 1000;

export const firstRules: Rules = { keepsIntegers: false, looseness: firstLooseness, reach: firstReach };

/** Whether a sweep's cost is that of a plan. */
export function givesPlans(stages: Stage[], { keepsIntegers }: Rules): boolean {
  return keepsIntegers || !stages.some(hasIntegers);
}

/** The rules of the next sweep, from the root's report of this one. Undefined if no sweep would gain anything. */
export function nextRules(
  stages: Stage[],
  rules: Rules,
  { cost, minorant }: Report,
  gainedCuts: boolean,
): Rules | undefined {
  const { looseness, reach } = rules;
  const gap = minorant ? relativeGap(cost, minorant.constant) : Infinity;
  if (!minorant && !gainedCuts) return reach < furthestReach ? { ...rules, reach: 100 * reach } : undefined;
  if (!givesPlans(stages, rules) && (gap <= relaxationGap || !gainedCuts)) return { ...rules, keepsIntegers: true };
  if (!gainedCuts && looseness <= tolerance.tie) return undefined;
  // What each stage lets pass adds up to the gap.
  const wanted = Math.min(gainedCuts ? looseness : looseness / 100, gap / (10 * stages.length));
  return { ...rules, looseness: Math.max(tolerance.tie, wanted) };
}
