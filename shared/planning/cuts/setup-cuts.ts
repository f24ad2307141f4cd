import { scaled, type Term, terms } from '../../model/builder.ts';
import { activityOf, type Inequality } from '../../model/extend.ts';
import { sum } from '../../support/arrays.ts';
import type { Lot, NetItem } from '../stock/item.ts';
import { backFrom, dueIn, MostBroken, owedAfter } from './spans.ts';

/** Some of a machine's lots by their places, with the terms that they bring and what those come to. */
interface Choice {
  places: number[];
  terms: Term[];
  value: number;
}

const nothing: Choice = { places: [], terms: [], value: 0 };

/**
 * The (l,S) inequalities of Barany, Van Roy and Wolsey (1984), with backlog (Pochet and Wolsey 1988) and start-ups
 * (Wolsey 1989), over any number of machines. The lots of a set S serve demand up to period l, which takes a setup, or
 * else lie in stock after l. A lot may also be barred from the demand before some earlier period, at the price of what is
 * owed just then.
 */
export function setupCuts(item: NetItem, values: Float64Array): Inequality[] {
  return item.due.flatMap((due, last) => {
    if (due === 0) return [];
    const most = new MostBroken(values);
    const stretchEnds = bestStretches(item, values, last);
    for (const first of backFrom(last)) {
      const row = [...item.held[last]];
      const served: number[] = [];
      for (let start = first; start <= last; start = stretchEnds[start] + 1) {
        row.push(...owedAfter(item, start - 1));
        for (let period = start; period <= stretchEnds[start]; period++) served.push(dueIn(item, start, last));
      }
      for (const lots of item.sources) row.push(...chosenLots(lots.slice(first, last + 1), served, values).terms);
      most.consider(row, item.heldAnyway[last], served[0]);
    }
    return most.found;
  });
}

/** By first period: the last of those whose lots are best barred from the demand before it. */
function bestStretches(item: NetItem, values: Float64Array, last: number): number[] {
  const ends: number[] = [];
  const least: number[] = [];
  for (const start of backFrom(last)) {
    const served = dueIn(item, start, last);
    const gain = ({ made, setUp }: Lot): number =>
      setUp === undefined ? 0 : Math.min(0, served * values[setUp] - activityOf(made, values));
    let value = activityOf(owedAfter(item, start - 1), values);
    least[start] = Infinity;
    for (let end = start; end <= last; end++) {
      value += sum(item.sources.map((lots) => gain(lots[end])));
      const total = value + (least[end + 1] ?? 0);
      if (total < least[start]) [least[start], ends[start]] = [total, end];
    }
  }
  return ends;
}

/**
 * One machine's part of S. A setup that follows another in S is not counted again: `served` never rises, so the first of
 * them covers them all.
 */
function chosenLots(lots: Lot[], served: number[], values: Float64Array): Choice {
  const cheaper = (one: Choice, other: Choice): Choice => (other.value < one.value ? other : one);
  let [best, withLatest] = [nothing, nothing];
  lots.forEach(({ made, setUp, carriedIn, follows = carriedIn === undefined ? [] : [carriedIn] }, place) => {
    if (setUp === undefined) return;
    const extended = ({ places, terms: row, value }: Choice): Choice => {
      const repeats = places.flatMap((earlier) => follows[place - earlier - 1] ?? []);
      const own: Term[] = [[served[place], setUp], ...terms(repeats, -served[place]), ...scaled(made, -1)];
      return { places: [...places, place], terms: [...row, ...own], value: value + activityOf(own, values) };
    };
    withLatest = cheaper(extended(best), extended(withLatest));
    best = cheaper(best, withLatest);
  });
  return best;
}
