import type { ProgressEvent, Result } from '../jobs/record.ts';
import type { TimedRound } from '../jobs/timeline.ts';
import * as tolerance from '../model/tolerances.ts';
import { withoutNoise } from '../planning/checks.ts';
import type { Bars, Lanes, Lines, Span } from '../planning/pictures/picture.ts';
import { sum } from '../support/arrays.ts';
import { formatAmount } from '../support/words.ts';

/** Times are stored in milliseconds. */
const clockStep = 1e-3;

/** Undefined where there is only one cause, and so nothing to compare. */
export function breakdownPicture({ breakdown }: Result, measure: string): Bars | undefined {
  const causes = Object.entries(breakdown).sort(([, one], [, other]) => other - one);
  if (causes.length < 2) return undefined;
  const total = sum(Object.values(breakdown));
  const hasShares = total > 0 && causes.every(([, value]) => value >= 0);
  return {
    type: 'bars',
    title: `${measure} by cause`,
    bars: causes.map(([name, value]) => ({
      name,
      value,
      note: hasShares ? `${((100 * value) / total).toFixed(1)}%` : undefined,
    })),
  };
}

const meanings: Record<string, string> = {
  both: 'The best possible plan lies between the two lines.',
  'best plan': 'No bound is proven, so how much better a plan could be is not known.',
  'proven bound': 'No plan can be better than this line. None has been found.',
};

export function convergencePicture(
  events: ProgressEvent[],
  result: Omit<ProgressEvent, 'method'>,
  measure: string,
): Lines | undefined {
  const history = [...events, result];
  const lineOf = (name: string, figure: 'objective' | 'bound'): Lines['lines'][number] => ({
    name,
    points: history.flatMap(({ seconds, [figure]: value }) => (value === null ? [] : [[seconds, value] as const])),
  });
  const lines = [lineOf('best plan', 'objective'), lineOf('proven bound', 'bound')].filter(
    ({ points }) => points.length > 0,
  );
  const finals = [result.objective, result.bound].filter((value) => value !== null);
  if (finals.length === 0) return undefined;

  // A first plan may cost a thousand times the last, and would flatten all that matters.
  const [least, most] = [Math.min(...finals), Math.max(...finals)];
  const reach = withoutNoise(2 * Math.max(most - least, 0.1 * Math.abs(most))) || 1;
  const values = lines.flatMap(({ points }) => points.map(([, value]) => value));
  const [low, high] = [Math.max(Math.min(...values), least - reach), Math.min(Math.max(...values), most + reach)];
  // An axis that spans only a solver's rounding would be labelled with its digits.
  const margin = 0.06 * (high - low > tolerance.visible * reach ? high - low : reach);
  const isCut = values.some((value) => value < low - margin || value > high + margin);
  return {
    type: 'lines',
    title: `${lines.length > 1 ? `${measure} and bound` : lines[0].name === 'best plan' ? measure : 'Bound'} over time`,
    about: `${meanings[lines.length > 1 ? 'both' : lines[0].name]}${isCut ? ' The earliest values are off the scale.' : ''}`,
    x: { label: 'seconds', range: [0, result.seconds] },
    y: { label: measure.toLowerCase(), range: [low - margin, high + margin] },
    steps: true,
    lines,
  };
}

/** Each pack of tasks goes in the first lane that is free, since it is not recorded which worker took it. */
export function timelinePicture(rounds: TimedRound[]): Lanes | undefined {
  const packs = rounds.flatMap((round) => round.packs.map((pack) => ({ ...round, ...pack })));
  if (packs.length === 0) return undefined;
  const ownLanes = packs.some(({ way }) => way === 'in-place') ? ['orchestrator'] : [];
  const freeFrom: number[] = [];
  const spans = packs
    .sort((one, other) => one.sent - other.sent)
    .map(({ task, method, way, count, sent, back, seconds }): Span => {
      const note = `${count} × ${task}, ${formatAmount(seconds)} s of solving`;
      if (way === 'in-place') return { lane: 0, start: sent, end: back, name: method, note };
      const free = freeFrom.findIndex((time) => time <= sent + clockStep);
      const worker = free < 0 ? freeFrom.length : free;
      freeFrom[worker] = back;
      return { lane: ownLanes.length + worker, start: sent, end: back, name: method, note };
    });
  return {
    type: 'lanes',
    title: 'What the workers did',
    about: 'Tasks from when they were sent until their answers came back, by method.',
    axis: 'seconds',
    lanes: [...ownLanes, ...freeFrom.map((_, worker) => `worker ${worker + 1}`)],
    spans,
  };
}
