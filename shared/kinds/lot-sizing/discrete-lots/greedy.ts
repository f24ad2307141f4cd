import { minBy, range } from '../../../support/arrays.ts';
import { type Line, none, type Schedule } from './line.ts';

/**
 * Fills the periods from the last to the first, and idles only when no order is waiting. That finds a schedule
 * whenever there is one. Of the waiting products it takes the one with the least `score`.
 */
export function fillBackwards(
  { periods, due, successor }: Line,
  score: (product: number, choice: { periodsEarly: number; next: number | undefined }) => number,
): Schedule | undefined {
  const left = due.map(({ length }) => length);
  const schedule = new Array<number>(periods).fill(none);
  for (let period = periods - 1, next = successor; period >= 0; period--) {
    const early = (product: number): number => (due[product][left[product] - 1] ?? -Infinity) - period;
    const waiting = range(due.length).filter((product) => early(product) >= 0);
    const chosen = minBy(waiting, (product) => score(product, { periodsEarly: early(product), next }));
    if (chosen === undefined) continue;
    schedule[period] = next = chosen;
    left[chosen]--;
  }
  return left.some((orders) => orders > 0) ? undefined : schedule;
}

/** The greedy of Ceschia et al. (2017): the cheapest in holding plus the changeover to what follows. */
export function greedySchedule(line: Line): Schedule | undefined {
  return fillBackwards(
    line,
    (product, { periodsEarly, next = product }) =>
      line.holding[product] * periodsEarly + line.changeover[product][next],
  );
}
