import { type Term, terms } from '../../model/builder.ts';
import { activityOf, type Inequality } from '../../model/extend.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { Multiple, NetItem } from '../stock/item.ts';
import { backFrom, dueIn, MostBroken, owedAfter } from './spans.ts';

/** What minimum lots bring beyond the demand of a span lies in stock after it, unless it was owed before. */
export function minimumLotCuts(item: NetItem, values: Float64Array): Inequality[] {
  // Lots that the LP does not start would only make the rows longer.
  const started = item.due.map((_, period) =>
    item.sources
      .flatMap((lots) => lots[period].atLeast ?? [])
      .filter(({ units, times }) => units > 0 && times.some((column) => values[column] > tolerance.used)),
  );
  return item.due.flatMap((_, last) => [
    ...leftOvers(item, started, last, values),
    ...roundings(item, started, last, values),
  ]);
}

/** Each lot leaves what the demand from its own period on does not take (Constantino 1998). */
function leftOvers(item: NetItem, started: Multiple[][], last: number, values: Float64Array): Inequality[] {
  const row = [...item.held[last]];
  let largest = 0;
  for (const period of backFrom(last)) {
    const due = dueIn(item, period, last);
    const ample = started[period].filter(({ units }) => units > due);
    const own: Term[] = [
      ...owedAfter(item, period - 1),
      ...ample.flatMap(({ units, times }) => terms(times, due - units)),
    ];
    if (activityOf(own, values) >= 0) continue;
    row.push(...own);
    largest = Math.max(largest, ...ample.map(({ units }) => units));
  }
  const most = new MostBroken(values);
  if (largest > 0) most.consider(row, item.heldAnyway[last], largest);
  return most.found;
}

/** The mixed-integer rounding of a span: the first lot that does not fit in its demand leaves an `excess`, as does each after it. */
function roundings(item: NetItem, started: Multiple[][], last: number, values: Float64Array): Inequality[] {
  const most = new MostBroken(values);
  for (const first of backFrom(last)) {
    const due = dueIn(item, first, last);
    const lots = started.slice(first, last + 1).flat();
    for (const size of new Set(lots.map(({ units }) => units))) {
      const fitting = Math.floor(due / size);
      const excess = (fitting + 1) * size - due;
      if (excess < tolerance.looseRounding * size) continue;
      const worth = (units: number): number => {
        const full = Math.floor(units / size);
        return full * excess + Math.max(0, units - (full + 1) * size + excess);
      };
      const row = lots.flatMap(({ units, times }) => terms(times, -worth(units)));
      most.consider(
        [...item.held[last], ...owedAfter(item, first - 1), ...row],
        item.heldAnyway[last] - fitting * excess,
        size,
      );
    }
  }
  return most.found;
}
