import { groupBy, mean, sum } from '../support/arrays.ts';
import type { Comparison, Profile, Row, Summary } from './view.ts';

const shiftSeconds = 1;
/** A plan this close to the reference has reached it. */
const reachedWithin = 1e-4;
/** Below this, differences in time are noise, and their ratios would fill a profile. */
const leastSeconds = 0.1;

export function isSettled({ state }: Row): boolean {
  return state === 'done' || state === 'failed';
}

export function isProven({ status, wrong }: Row): boolean {
  return !wrong && (status === 'optimal' || status === 'infeasible' || status === 'unbounded');
}

/** An instance with a seed: what methods are compared on. */
export function caseOf({ instance, seed }: Row): string {
  return `${seed} ${instance}`;
}

export function instancesOf(rows: Row[]): string[] {
  return [...new Set(rows.map(({ instance }) => instance))];
}

export function summarise(method: string, rows: Row[]): Summary {
  const count = (holds: (row: Row) => unknown): number => rows.filter(holds).length;
  const values = (pick: (row: Row) => number | null | undefined): number[] => rows.flatMap((row) => pick(row) ?? []);
  const meanOrNull = (figures: number[]): number | null => (figures.length > 0 ? mean(figures) : null);
  // A method that gives up early must not look fast.
  const times = values((row) => (isProven(row) ? row.seconds : Math.max(row.seconds ?? 0, row.options.timeLimit)));
  const reached = count(({ excess, wrong }) => !wrong && excess !== null && excess <= reachedWithin);
  return {
    method,
    runs: rows.length,
    plans: values(({ objective }) => objective).length,
    bounds: values(({ bound }) => bound).length,
    proven: count(isProven),
    reached: rows.some(({ reference }) => reference !== null) ? reached : null,
    failed: count(({ state }) => state === 'failed'),
    wrong: count(({ wrong }) => wrong),
    excess: meanOrNull(values(({ excess }) => excess)),
    gap: meanOrNull(values(({ gap }) => gap)),
    seconds: Math.exp(mean(times.map((seconds) => Math.log(seconds + shiftSeconds)))) - shiftSeconds,
    slowest: Math.max(0, ...times),
    primalIntegral: mean(values(({ primalIntegral }) => primalIntegral)),
    solverSeconds: sum(values(({ solverSeconds }) => solverSeconds)),
    dollars: sum(values(({ dollars }) => dollars)),
  };
}

interface Contestant {
  method: string;
  rows: Map<string, Row>;
}

function contestantsOf(rows: Row[]): Contestant[] {
  return [...groupBy(rows, ({ method }) => method)]
    .map(([method, own]) => ({ method, rows: new Map(own.filter(isSettled).map((row) => [caseOf(row), row])) }))
    .filter((contestant) => contestant.rows.size > 0);
}

function sharedCases(contestants: Contestant[]): string[] {
  return [...(contestants[0]?.rows.keys() ?? [])].filter((key) => contestants.every(({ rows }) => rows.has(key)));
}

/**
 * Means over different instances cannot be compared. So each method's own set of runs, and the set that all share,
 * gets a comparison of the methods that have the whole of it.
 */
export function compare(rows: Row[]): Comparison[] {
  const contestants = contestantsOf(rows);
  const sets = [...contestants.map((contestant) => [...contestant.rows.keys()]), sharedCases(contestants)];
  return [...new Map(sets.map((cases) => [JSON.stringify(cases), cases])).values()]
    .filter((cases) => cases.length > 0)
    .sort((one, other) => other.length - one.length)
    .map((cases) => {
      const whole = contestants
        .map(({ method, rows: own }) => ({ method, found: cases.flatMap((key) => own.get(key) ?? []) }))
        .filter(({ found }) => found.length === cases.length);
      return {
        instances: instancesOf(whole[0].found),
        methods: whole.map(({ method, found }) => summarise(method, found)),
      };
    });
}

const measures: Record<Profile['measure'], (row: Row) => number> = {
  seconds: (row) => (isProven(row) ? (row.seconds ?? Infinity) : Infinity),
  primalIntegral: (row) => (row.state === 'failed' || row.wrong ? Infinity : (row.primalIntegral ?? Infinity)),
};

/** Dolan and Moré (2002), over the runs that all methods have. There is none of a measure that nobody attains. */
export function profilesOf(rows: Row[]): Profile[] {
  const contestants = contestantsOf(rows);
  const cases = sharedCases(contestants);
  const table = contestants.map((contestant) => cases.flatMap((key) => contestant.rows.get(key) ?? []));
  return (['seconds', 'primalIntegral'] as const).flatMap((measure) => {
    const scores = table.map((own) => own.map((row) => Math.max(leastSeconds, measures[measure](row))));
    const best = cases.map((_, at) => Math.min(...scores.map((own) => own[at])));
    const ratios = scores.map((own) => own.map((score, at) => score / best[at]).filter(Number.isFinite));
    if (ratios.flat().length === 0) return [];
    const end = 1.1 * Math.max(2, ...ratios.flat());
    const lines = contestants.map(({ method }, index) => {
      const sorted = ratios[index].sort((one, other) => one - other);
      // Of equal ratios, the map keeps the last and highest step.
      const steps = new Map([[1, 0], ...sorted.map((ratio, rank) => [ratio, (rank + 1) / cases.length] as const)]);
      return { name: method, points: [...steps.set(end, sorted.length / cases.length)] };
    });
    return [{ measure, instances: instancesOf(table[0]), lines }];
  });
}
