import { scaled, type Term, terms } from '../../model/builder.ts';
import { activityOf, type Inequality } from '../../model/extend.ts';
import * as tolerance from '../../model/tolerances.ts';
import { range, sum } from '../../support/arrays.ts';
import type { Lot, NetItem } from '../stock/item.ts';
import { dueIn, longestSpan, MostBroken, owedAfter } from './spans.ts';

/**
 * A span's demand takes a whole number of full lots, or else the remainder comes from stock or is owed. For each first
 * period this gives the best mixed-integer rounding of one span (Nemhauser and Wolsey 1990), and the best mixing of
 * several (Günlük and Pochet 2001).
 */
export function capacityCuts(item: NetItem, values: Float64Array): Inequality[] {
  return item.due.flatMap((_, first) => {
    const lasts = range(Math.min(longestSpan, item.due.length - first))
      .map((step) => first + step)
      .filter((last) => item.due[last] > 0);
    const sizes = new Set(item.sources.flatMap((lots) => lots[first].atMost?.units || []));
    const [held, heldAnyway] = [item.held[first - 1] ?? [], item.heldAnyway[first - 1] ?? 0];
    const [rounded, mixed] = [new MostBroken(values), new MostBroken(values)];
    for (const size of sizes) {
      const spans = lasts.flatMap((last) => spanOf(item, first, last, size) ?? []);
      for (const span of spans) {
        const { terms: row, least } = rounding(span, size, values);
        rounded.consider([...held, ...row], heldAnyway + least, span.remainder);
      }
      const { terms: row, least, reach } = mixing(spans, size, values);
      if (reach > 0) mixed.consider([...held, ...row], heldAnyway + least, reach);
    }
    return [...rounded.found, ...mixed.found];
  });
}

interface Span {
  due: number;
  /** How many lots of the size it takes, and what the last of them holds. */
  count: number;
  remainder: number;
  lots: Lot[];
  owed: Term[];
}

/** None where the demand is all but a whole number of lots, since rounding would then rest on its last digits. */
function spanOf(item: NetItem, first: number, last: number, size: number): Span | undefined {
  const due = dueIn(item, first, last);
  const count = Math.max(1, Math.ceil(due / size));
  const remainder = due - (count - 1) * size;
  if (remainder < tolerance.looseRounding * Math.min(size, due)) return undefined;
  const lots = item.sources.flatMap((own) => own.slice(first, last + 1));
  return { due, count, remainder, lots, owed: owedAfter(item, last) };
}

function rounding({ due, count, remainder, lots, owed }: Span, size: number, values: Float64Array): Inequality {
  const worth = (units: number): number => {
    const full = Math.floor(units / size);
    return full * remainder + Math.min(remainder, units - full * size);
  };
  const supplies = lots.flatMap(({ made, atMost }) => {
    const whole = atMost && terms(atMost.times, worth(Math.min(due, atMost.units)));
    return whole && activityOf(whole, values) < activityOf(made, values) ? whole : made;
  });
  return { terms: [...owed, ...supplies], least: count * remainder };
}

/** Each span adds what its remainder has over the last one's, for every lot that it lacks. `reach` is the last remainder. */
function mixing(spans: Span[], size: number, values: Float64Array): Inequality & { reach: number } {
  const lacking = spans.flatMap((span) => {
    if (!span.lots.every(({ atMost }) => atMost)) return [];
    const counted = span.lots.flatMap(({ atMost }) =>
      atMost ? terms(atMost.times, Math.ceil(atMost.units / size)) : [],
    );
    // What is owed enters the row, and so takes from the gain.
    const lack = span.count - activityOf(counted, values) - activityOf(span.owed, values) / span.remainder;
    return [{ ...span, counted, lack }];
  });
  const chosen: typeof lacking = [];
  for (const span of lacking.sort((one, other) => other.remainder - one.remainder))
    if (span.lack > (chosen[0]?.lack ?? 0) + tolerance.violation) chosen.unshift(span);
  if (chosen.length < 2) return { terms: [], least: 0, reach: 0 };
  const steps = chosen.map(({ remainder }, place) => remainder - (chosen[place - 1]?.remainder ?? 0));
  return {
    terms: chosen.flatMap(({ counted, owed }, place) => [...owed, ...scaled(counted, steps[place])]),
    least: sum(chosen.map(({ count }, place) => count * steps[place])),
    reach: sum(steps),
  };
}
