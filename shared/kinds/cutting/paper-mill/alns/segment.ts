import type { Task } from '../../../../methods/method.ts';
import { acceptanceThreshold } from '../../../../methods/search/index.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { Random } from '../../../../support/random.ts';
import { now } from '../../../../support/time.ts';
import type { Schedule } from '../decompositions.ts';
import { Draft } from '../draft.ts';
import { type MillProblem, schedulesOf } from '../master.ts';
import { type Cut, type Lot, type Mill, planOf, type Solution } from '../mill.ts';
import { cutInsertions, cutRemovals, type Operator, patternsByProduct, type Workshop } from './cut-operators.ts';
import { lotInsertions, lotRemovals } from './lot-operators.ts';

/** An iteration draws one operator of each family, in this order. */
export const families: Operator[][] = [cutRemovals, cutInsertions, lotRemovals, lotInsertions].map(Object.values);

/** One chain between two segments. */
export interface Chain {
  current: Solution;
  temperature: number;
  /** By family and operator. */
  weights: number[][];
  /** The solutions seen so far, known by their costs. */
  visited: number[];
}

export interface Segment {
  chain: Chain;
  patterns: Cut[];
  cutsRemoved: number;
  shiftsRemoved: number;
  cooling: number;
  costToBeat: number;
  seconds: number;
  seed: number;
}

const iterationsPerSegment = 100;
const scores = { best: 50, accepted: 15, feasible: 30 };
const reaction = 0.5;
/** The schedules of a segment's cheapest new plans go to the master. */
const plansKept = 10;

/** Twice what the dearest jumbo costs with a setup of its own. */
export function penaltyOf({ jumbos }: Mill): number {
  return (
    2 * Math.max(0, ...jumbos.map(({ cost, setupCost, trimCost, width }) => cost + setupCost + trimCost * width)) || 1
  );
}

/** An operator that was not used keeps its weight. */
export function adapted(weight: number, { uses, score }: { uses: number; score: number }): number {
  return uses === 0 ? weight : (1 - reaction) * weight + (reaction * score) / uses;
}

/** Lines 4 to 30 of Algorithm 2 in Leao et al. (2017). */
export const runSegment: Task<Segment, { chain: Chain; schedules: Schedule[]; iterations: number }, MillProblem> = {
  name: 'alns-segment',
  run({ chain, patterns, cooling, costToBeat, seconds, seed, ...removed }, context) {
    const [mill, random, deadline] = [context.problem.mill(), new Random(seed), now() + seconds];
    const secondsLeft = (): number => Math.min(deadline - now(), context.secondsLeft());
    const [patternsWith, penalty] = [patternsByProduct(mill, patterns), penaltyOf(mill)];
    const workshop: Workshop = { ...removed, random, patternsWith, penalty, secondsLeft };
    const tallies = families.map((operators) => operators.map(() => ({ uses: 0, score: 0 })));
    const visited = new Set(chain.visited);
    const found: { cost: number; lots: Lot[] }[] = [];
    const costOf = (draft: Draft): number => Number((draft.cost() + penalty * draft.missing()).toPrecision(12));
    let current = Draft.of(mill, chain.current);
    let [{ temperature }, record, iterations] = [chain, costToBeat, 0];

    for (; iterations < iterationsPerSegment && secondsLeft() > 0; iterations++, temperature *= cooling) {
      const draft = current.copy();
      const isIdle = (operator: Operator): boolean => operator === cutRemovals.ahead && draft.missing() === 0;
      const used = families.map((operators, family) => {
        const drawn = random.weighted(chain.weights[family].map((weight, at) => (isIdle(operators[at]) ? 0 : weight)));
        operators[drawn](draft, workshop);
        return tallies[family][drawn];
      });
      draft.dropSpare();

      const [cost, isFeasible] = [costOf(draft), draft.missing() === 0];
      const isAccepted = cost <= acceptanceThreshold(costOf(current), temperature, random);
      if (isAccepted) current = draft;
      let score = 0;
      if (isFeasible && cost < record - tolerance.rounding * cost) {
        record = Math.min(record, context.offer(planOf(mill, draft.solution())));
        score = scores.best;
      } else if (!visited.has(cost)) score = isAccepted ? scores.accepted : isFeasible ? scores.feasible : 0;
      if (score > 0) visited.add(cost);
      if (score > 0 && isFeasible) found.push({ cost, lots: draft.solution().lots });
      for (const tally of used) Object.assign(tally, { uses: tally.uses + 1, score: tally.score + score });
    }

    const weights = chain.weights.map((own, family) => own.map((weight, at) => adapted(weight, tallies[family][at])));
    const kept = found.sort((one, other) => one.cost - other.cost).slice(0, plansKept);
    return {
      chain: { current: current.solution(), temperature, weights, visited: [...visited] },
      schedules: kept.flatMap(({ lots }) => schedulesOf(mill, 'machine', lots)),
      iterations,
    };
  },
};
