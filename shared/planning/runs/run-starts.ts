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

/** A move copies the runs that it leaves alone, so those are the same objects at both ends of the two lists. */
export function changedPeriods(
  before: readonly RunStart[],
  after: readonly RunStart[],
  periods: number,
): [number, number] {
  const shared = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shared && before[head] === after[head]) head++;
  while (head + tail < shared && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const first = Math.min(before[head]?.period ?? periods, after[head]?.period ?? periods);
  return [first, tail > 0 ? after[after.length - tail].period : periods - 1];
}
