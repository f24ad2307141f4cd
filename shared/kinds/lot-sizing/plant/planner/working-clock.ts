import * as tolerance from '../../../../model/tolerances.ts';
import type { Stretch } from '../../../../planning/horizon.ts';
import type { Machine } from '../plant.ts';

/** Between a machine's hours of work and the time, both counted from the start of the horizon. */
export class WorkingClock {
  /** By period, and once more for the end: the hours of work before it. */
  readonly workedBefore = [0];
  /** After the last one, work goes on without a break. */
  private readonly stretches: { from: number; to: number; worked: number }[] = [];

  /**
   * A period's hours fill its shifts from the first. What is beyond them, such as overtime, follows the last shift,
   * or in a period without shifts begins at `periodStarts`.
   */
  constructor({ hours, workingTime }: Machine, overtime: number[], periodStarts: number[]) {
    let worked = 0;
    for (const [period, own] of hours.entries()) {
      const end = worked + own + overtime[period];
      const shifts = workingTime?.[period] ?? [];
      const beyond: Stretch = [shifts.at(-1)?.[1] ?? periodStarts[period], Infinity];
      for (const [begins, ends] of [...shifts, beyond]) {
        const from = Math.max(begins, this.stretches.at(-1)?.to ?? 0);
        const length = Math.min(ends - begins, end - worked);
        if (length > tolerance.zero) this.stretches.push({ from, to: from + length, worked });
        worked += Math.max(0, length);
      }
      this.workedBefore.push(worked);
    }
    this.stretches.push({ from: this.stretches.at(-1)?.to ?? 0, to: Infinity, worked });
  }

  /** Work that ends with a shift ends then, and what comes after it starts with the next shift. */
  timeOf(worked: number, side: 'start' | 'end'): number {
    const limit = worked + (side === 'start' ? tolerance.visible : -tolerance.visible);
    const stretch = this.lastWith('worked', limit);
    return stretch.from + worked - stretch.worked;
  }

  workedBy(time: number): number {
    const { from, to, worked } = this.lastWith('from', time);
    return worked + Math.max(0, Math.min(time, to) - from);
  }

  /** The parts of a span of time in which the machine works. */
  within(start: number, end: number): Stretch[] {
    return this.stretches
      .filter(({ from, to }) => from < end && to > start)
      .map(({ from, to }) => [Math.max(from, start), Math.min(to, end)]);
  }

  /** The last stretch that begins by `limit`, or else the first. */
  private lastWith(measure: 'from' | 'worked', limit: number): WorkingClock['stretches'][number] {
    let [low, high] = [0, this.stretches.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.stretches[middle][measure] <= limit) low = middle;
      else high = middle - 1;
    }
    return this.stretches[low];
  }
}
