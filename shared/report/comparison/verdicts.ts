import { problemOf } from '../../instances/instance.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { Kind } from '../../planning/kind.ts';
import { minBy } from '../../support/arrays.ts';
import { formatAmount } from '../../support/words.ts';
import type { Scenario } from './comparison.ts';
import { haveSameData, type Trial } from './trials.ts';

/** How a scenario stands against the base. */
export interface Verdict {
  scenario: string;
  /** Its objective less the base's. Null if one has no plan. */
  difference: number | null;
  /** The bounds leave open which scenario has the better optimum. */
  isWithinGaps: boolean;
  text: string;
}

/** Where a scenario's optimum is proven to lie. */
type Interval = [least: number, most: number];

const isNoise = (difference: number, size: number): boolean =>
  Math.abs(difference) <= tolerance.feasibility * Math.abs(size);

export function verdictsOn(kind: Kind, scenarios: Scenario[], trials: Trial[]): Verdict[] {
  const [base, ...others] = scenarios;

  /** Another's plan that does better on a scenario's data than its own. */
  function betterPlanFor({ name, instance, result }: Scenario): (Trial & { objective: number }) | undefined {
    const sense = instance && problemOf(kind, instance, result.settings).maximise ? -1 : 1;
    const kept = trials.flatMap(({ objective, ...trial }) =>
      trial.data === name && objective !== null ? { ...trial, objective } : [],
    );
    const best = minBy(kept, ({ objective }) => sense * objective);
    if (!best || result.objective === null) return best;
    const gain = sense * (result.objective - best.objective);
    return gain > 0 && !isNoise(gain, result.objective) ? best : undefined;
  }

  /** Between its bound and the best plan that is known for its data, whichever way it is optimised. */
  function optimumOf(scenario: Scenario): Interval {
    const { bound, objective } = scenario.result;
    const best = betterPlanFor(scenario)?.objective ?? objective;
    return bound === null || best === null ? [-Infinity, Infinity] : [Math.min(bound, best), Math.max(bound, best)];
  }

  return others.map((other): Verdict => {
    const isSame = haveSameData(kind, base, other);
    const hints = (isSame ? [] : [other, base]).flatMap((scenario) => {
      const better = betterPlanFor(scenario);
      if (!better || ![base.name, other.name].includes(better.plan)) return [];
      return `On the data of ${better.data}, the plan of ${better.plan} does better than its own, with ${formatAmount(better.objective)}; start from it.`;
    });
    const [from, to] = [base.result.objective, other.result.objective];
    if (from === null || to === null) {
      const lacking = [base, other].filter(({ result }) => result.objective === null);
      const facts = lacking.map(({ name, result }) => `${name} has no plan (${result.status}).`);
      return { scenario: other.name, difference: null, isWithinGaps: false, text: [...facts, ...hints].join(' ') };
    }
    const difference = isNoise(to - from, from) ? 0 : to - from;
    const [own, bases] = [optimumOf(other), optimumOf(base)];
    const between: Interval = [own[0] - bases[1], own[1] - bases[0]];
    const isClear = between[0] * between[1] > 0 && !between.some((end) => isNoise(end, from));
    const isExact = between.every((end) => isNoise(end, from));
    const share = from === 0 ? '' : ` (${formatAmount(Math.round(1e4 * Math.abs(difference / from)) / 100)}%)`;
    const fact =
      difference === 0
        ? `${other.name} has the same objective as ${base.name}.`
        : `${other.name} is ${formatAmount(Math.abs(difference))}${share} ${difference > 0 ? 'above' : 'below'} ${base.name}.`;
    const reading = isSame
      ? ['Both have the same data, so any difference lies in the search alone.']
      : isExact
        ? []
        : [meaningOf(between, isClear)];
    return { scenario: other.name, difference, isWithinGaps: !isClear, text: [fact, ...reading, ...hints].join(' ') };
  });
}

function meaningOf([least, most]: Interval, isClear: boolean): string {
  if (!Number.isFinite(most - least))
    return 'Without a bound for both, that counts as within the gaps: it may come from the search alone.';
  const signed = (value: number): string => `${value > 0 ? '+' : ''}${formatAmount(value)}`;
  const span = signed(least) === signed(most) ? signed(least) : `between ${signed(least)} and ${signed(most)}`;
  return isClear
    ? `The difference is real: for the best possible plans it is ${span}.`
    : `That is within the gaps, and may come from the search alone: for the best possible plans it is ${span}.`;
}
