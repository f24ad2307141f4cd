import type { Term } from '../../model/builder.ts';
import { activityOf, type Inequality } from '../../model/extend.ts';
import type { NetItem } from '../stock/item.ts';

/** Of the periods that one inequality spans. Stock is seldom held so long. */
export const longestSpan = 10;

/** A cut that is broken by a smaller share of its lot is not worth a row. */
export const leastBreach = 0.005;

/** The periods from `last` back, as far as a span reaches. */
export function backFrom(last: number): number[] {
  return Array.from({ length: Math.min(longestSpan, last + 1) }, (_, step) => last - step);
}

export function dueIn({ due }: NetItem, first: number, last: number): number {
  let units = 0;
  for (let period = first; period <= last; period++) units += due[period];
  return units;
}

/** Nothing is owed before the first period, since an opening backlog is due in it. */
export function owedAfter({ owed }: NetItem, period: number): Term[] {
  return owed[period] ?? [];
}

/** Keeps the most broken of the inequalities that it is shown. */
export class MostBroken {
  private breach = leastBreach;
  found: Inequality[] = [];

  constructor(private readonly values: Float64Array) {}

  /** The breach is measured as a share of `size`. */
  consider(terms: Term[], least: number, size: number): void {
    const breach = (least - activityOf(terms, this.values)) / size;
    if (breach > this.breach) [this.breach, this.found] = [breach, [{ terms, least }]];
  }
}
