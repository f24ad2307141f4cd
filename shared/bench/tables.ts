import { formatGap } from '../report/progress.ts';
import { groupBy, mean } from '../support/arrays.ts';
import { formatAmount, listed } from '../support/words.ts';
import { instancesOf, isProven, isSettled } from './compare.ts';
import type { Benchmark, Row, Summary } from './view.ts';

/** Text that Markdown and HTML both show. */
export interface TextTable {
  header: string[];
  rows: string[][];
}

const namesShown = 8;

export function plural(count: number, thing: string): string {
  return `${count.toLocaleString('en-US')} ${thing}${count === 1 ? '' : 's'}`;
}

export function formatDollars(dollars: number): string {
  return `$${dollars.toFixed(dollars < 1 ? 4 : 2)}`;
}

function formatSeconds(seconds: number): string {
  return seconds.toFixed(seconds < 10 ? 2 : 1);
}

function formatExcess(excess: number | null): string {
  return excess === null ? '-' : `${(100 * excess).toFixed(3).replace(/^-(0\.0+)$/, '$1')}%`;
}

/** Rows of one set can be compared with each other, and with no others. */
export function summaryTable({ comparisons, rows }: Benchmark): TextTable {
  const all = instancesOf(rows).length;
  const isPriced = rows.some(({ dollars }) => dollars);
  const cells = (summary: Summary): string[] => [
    summary.method,
    ...[summary.runs, summary.plans, summary.proven, summary.reached ?? '-'].map(String),
    formatExcess(summary.excess),
    formatGap(summary.gap),
    formatSeconds(summary.seconds),
    formatSeconds(summary.primalIntegral),
    isPriced ? formatDollars(summary.dollars) : formatSeconds(summary.solverSeconds),
  ];
  const cost = isPriced ? 'Cost' : 'Cost (core s)';
  return {
    header: [
      'Instances',
      'Method',
      'Runs',
      'Plans',
      'Proven',
      'Reached',
      'Excess',
      'Gap',
      'Time (s)',
      'Primal integral',
      cost,
    ],
    rows: comparisons.flatMap(({ instances: { length }, methods }, set) => {
      const over = length === all && set === 0 ? `all ${all}` : `set ${set + 1}: ${length} of ${all}`;
      return methods.map((summary, at) => [at === 0 ? over : '', ...cells(summary)]);
    }),
  };
}

/** A row per instance, with the means over the seeds. */
export function instanceTable({ rows }: Benchmark): TextTable {
  const methods = [...new Set(rows.filter(isSettled).map(({ method }) => method))];
  const cells = (own: Row[]): string[] => {
    const done = own.filter(({ state }) => state === 'done');
    if (done.length === 0) return [own.some(({ state }) => state === 'failed') ? 'failed' : 'not run', '', ''];
    const meanOf = (figure: 'objective' | 'gap' | 'seconds'): number | null =>
      done.every((row) => typeof row[figure] === 'number') ? mean(done.map((row) => row[figure] ?? 0)) : null;
    const objective = meanOf('objective');
    const withoutPlan = done.every(isProven) ? String(done[0].status) : 'no plan';
    return [
      objective === null ? withoutPlan : formatAmount(objective),
      done.every(isProven) ? 'proven' : formatGap(meanOf('gap')),
      formatSeconds(meanOf('seconds') ?? 0),
    ];
  };
  return {
    header: ['Instance', 'Reference', ...methods.flatMap((method) => [method, 'Gap', 'Time (s)'])],
    rows: [...groupBy(rows, ({ instance }) => instance)].map(([instance, own]) => [
      instance,
      own[0].reference === null ? '-' : formatAmount(own[0].reference),
      ...methods.flatMap((method) => cells(own.filter((row) => row.method === method))),
    ]),
  };
}

/** What a reader must know before trusting the tables. Lists stop at `most` names. */
export function remarks(benchmark: Benchmark, most = namesShown): string[] {
  const { rows, comparisons, targets, state, maxDollars = 0 } = benchmark;
  const all = instancesOf(rows).length;
  const byMethod = (some: Row[]): [string, Row[]][] => [...groupBy(some, ({ method }) => method)];
  const faults = rows.flatMap(({ instance, method, seed, wrong, error }) => {
    const [word, why] = wrong ? ['Wrong', wrong] : ['Failed', error];
    return why ? [`${word}: ${instance} by ${method}, seed ${seed}: ${why}`] : [];
  });
  const overBudget = rows.filter(({ stopReason }) => stopReason === 'budget').length;
  return [
    ...[...groupBy(targets, ({ method }) => method)].map(
      ([method, goals]) =>
        `Target for ${method}: ${goals.map(({ goal, verdict }) => `${goal} (${verdict})`).join('; ')}.`,
    ),
    ...comparisons.flatMap(({ instances }, set) =>
      instances.length < all || set > 0 ? [`Set ${set + 1}: ${listed(instances, Math.max(most, 12))}.`] : [],
    ),
    ...byMethod(rows).flatMap(([method, own]) => {
      const missing = own.filter((row) => !isSettled(row));
      if (missing.length === 0) return [];
      const which = missing.length === own.length ? '' : ` (${listed(instancesOf(missing), most)})`;
      return [`Not run: ${missing.length} of the ${plural(own.length, 'run')} of ${method}${which}.`];
    }),
    ...(state === 'capped'
      ? [`It stopped because the next run could have passed the cap of ${formatDollars(maxDollars)}.`]
      : []),
    ...(overBudget > 0 ? [`${plural(overBudget, 'run')} ran out of budget before the time limit.`] : []),
    ...faults.toSorted().reverse().slice(0, most),
    ...(faults.length > most ? [`${faults.length - most} more runs failed or were wrong.`] : []),
    ...benchmark.notes,
  ];
}

/** What it takes to repeat the benchmark. */
export function conditions({ rows, platform, concurrency }: Benchmark): string {
  const byOptions = groupBy(
    groupBy(rows, ({ method }) => method),
    ([, [{ options }]]) => {
      return `${options.timeLimit} s, ${plural(options.workers, options.simulate ? 'simulated worker' : 'worker')}`;
    },
  );
  const methods = [...byOptions].map(([options, group]) => `${group.map(([method]) => method).join(', ')}: ${options}`);
  const seeds = [...new Set(rows.map(({ seed }) => String(seed)))];
  const [done, adopted] = [rows.filter(({ state }) => state === 'done'), rows.filter((row) => row.adopted)];
  const origin =
    adopted.length > 0 ? `${adopted.length} of ${plural(done.length, 'run')} adopted from stored jobs` : '';
  return [
    methods.join('; '),
    `${seeds.length === 1 ? 'Seed' : 'Seeds'} ${seeds.join(', ')}`,
    [origin, adopted.length < done.length && `${plural(concurrency, 'job')} at a time`]
      .filter(Boolean)
      .join(', otherwise '),
    `Lotfan ${platform.lotfan}, highs ${platform.highs}, Node ${platform.node} on ${platform.hardware}.`,
  ]
    .filter(Boolean)
    .join('. ');
}

export const profileTitles = { seconds: 'time to proof', primalIntegral: 'primal integral' };

export const legend =
  'Excess is over the reference, and gap is to the proven bound: each is the mean over the runs that have one. ' +
  'Time is the geometric mean shifted by 1 s, where an unproven run counts its time limit. The primal integral ' +
  'is the mean distance from the best known plan, summed over the time limit, in seconds: less is better.';
