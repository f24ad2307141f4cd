/** A machine takes up a setup in a period, and keeps it until its next run starts. */
export interface RunStart {
  readonly period: number;
  readonly setup: number;
}

/** Each machine's runs in order. The first starts in period 0, and neighbours differ in setup. */
export type Schedule = (readonly RunStart[])[];

export function withoutRepeats(runs: readonly RunStart[]): RunStart[] {
  return runs.filter(({ setup }, index) => index === 0 || setup !== runs[index - 1].setup);
}

/** How many runs two lists share at each end. A move copies the runs that it leaves alone, so those are the same objects. */
function sharedEnds(before: readonly RunStart[], after: readonly RunStart[]): [head: number, tail: number] {
  const shared = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shared && before[head] === after[head]) head++;
  while (head + tail < shared && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return [head, tail];
}

export function changedPeriods(
  before: readonly RunStart[],
  after: readonly RunStart[],
  periods: number,
): [number, number] {
  const [head, tail] = sharedEnds(before, after);
  const first = Math.min(before[head]?.period ?? periods, after[head]?.period ?? periods);
  return [first, tail > 0 ? after[after.length - tail].period : periods - 1];
}

/** `window` says by period whether runs may come or go in it. */
export function differOnlyIn(
  window: readonly boolean[],
  before: readonly RunStart[],
  after: readonly RunStart[],
): boolean {
  const [head, tail] = sharedEnds(before, after);
  return [before, after].every((runs) => runs.slice(head, runs.length - tail).every(({ period }) => window[period]));
}

/** The runs with those of `donor` in the window's periods. Undefined if they are the same there. */
export function spliced(
  window: readonly boolean[],
  own: readonly RunStart[],
  donor: readonly RunStart[],
): RunStart[] | undefined {
  const [dropped, taken] = [own, donor].map((runs) => runs.filter(({ period }) => window[period]));
  const isSame = ({ period, setup }: RunStart, index: number): boolean =>
    period === dropped[index].period && setup === dropped[index].setup;
  if (taken.length === dropped.length && taken.every(isSame)) return undefined;
  return [...own.filter(({ period }) => !window[period]), ...taken].sort((one, other) => one.period - other.period);
}
