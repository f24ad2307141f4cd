import { scaled, type Term } from '../../model/builder.ts';
import { activityOf, type Inequality } from '../../model/extend.ts';
import * as tolerance from '../../model/tolerances.ts';
import { minBy, range, sum } from '../../support/arrays.ts';
import { type Item, type Lot, netted } from '../stock/item.ts';
import { MostBroken, owedAfter } from './spans.ts';

/** A machine whose hours several items share. */
export interface Resource {
  /** By period: at least what its lots take, with `setupHours` for each that is set up. */
  hours: number[];
  /** `lots` is one of the item's sources. */
  users: { item: Item; lots: Lot[]; hoursPerUnit: number; setupHours: number }[];
}

/** An item's demand in one period, with everything in the resource's hours. */
interface Need {
  making: number;
  /** With its setup. */
  hours: number;
  setUp: number;
  /** What of the demand comes from stock or is left owed, but for `anyway`. */
  waiting: Term[];
  anyway: number;
  elsewhere: Pick<Lot, 'made' | 'setUp'>[];
}

/**
 * Where the demands of some items overrun a period's hours, that much must come from stock, be owed, or be made on another
 * machine, which takes a setup there. These are the covers of Miller, Nemhauser and Savelsbergh (2003), with other machines.
 */
export function overloadCuts({ hours, users }: Resource, values: Float64Array): Inequality[] {
  const items = users.map(({ item }) => netted(item));
  return hours.flatMap((available, period) => {
    const needs = users.flatMap(({ lots, hoursPerUnit, setupHours }, user): Need[] => {
      const item = items[user];
      const [making, { setUp }] = [hoursPerUnit * item.due[period], lots[period]];
      if (making === 0 || setUp === undefined) return [];
      const elsewhere = item.sources
        .filter((source) => source !== lots)
        .map(({ [period]: lot }) => ({ made: scaled(lot.made, hoursPerUnit), setUp: lot.setUp }));
      const waiting = scaled([...(item.held[period - 1] ?? []), ...owedAfter(item, period)], hoursPerUnit);
      const anyway = hoursPerUnit * (item.heldAnyway[period - 1] ?? 0);
      return [{ making, hours: making + setupHours, setUp, waiting, anyway, elsewhere }];
    });
    const most = new MostBroken(values);
    for (const cover of likelyCovers(needs, available, values)) {
      const excess = sum(cover.map((need) => need.hours)) - available;
      const reliefs = cover.map((need) => reliefOf(need, excess, values));
      most.consider(
        reliefs.flatMap(({ terms }) => terms),
        excess + sum(reliefs.map(({ least }) => least)),
        excess,
      );
    }
    return most.found;
  });
}

/** The items that the LP makes here and now come first. A cover is the first few that overrun, or those less any one. */
function likelyCovers(needs: Need[], available: number, values: Float64Array): Need[][] {
  const relief = (need: Need): number => surplusOf(reliefOf(need, need.hours / 2, values), values) / need.hours;
  const sorted = needs
    .map((need) => ({ need, relief: relief(need) }))
    .sort((one, other) => one.relief - other.relief)
    .map(({ need }) => need);
  const overruns = (cover: Need[]): boolean =>
    sum(cover.map(({ hours }) => hours)) > available * (1 + tolerance.looseRounding);
  const firstFew = range(needs.length)
    .map((last) => sorted.slice(0, last + 1))
    .filter(overruns)
    .slice(0, 3);
  return firstFew.flatMap((cover) => [cover, ...cover.map((_, place) => cover.toSpliced(place, 1)).filter(overruns)]);
}

function surplusOf({ terms, least }: Inequality, values: Float64Array): number {
  return activityOf(terms, values) - least;
}

/** Terms that pass `least` by the hours that the need leaves untaken, as far as the `excess` goes. */
function reliefOf(
  { making, hours, setUp, waiting, anyway, elsewhere }: Need,
  excess: number,
  values: Float64Array,
): Inequality {
  // Either a setup elsewhere counts only up to the excess, or the lack of one here does.
  const countingUpTo = (most: number): Inequality => {
    const others = elsewhere.flatMap(({ made, setUp: there }): Term[] =>
      there !== undefined && most * values[there] < activityOf(made, values) ? [[most, there]] : made,
    );
    const withoutSetup = Math.min(excess, hours) - most;
    return { terms: [...waiting, ...others, [-withoutSetup, setUp]], least: anyway - withoutSetup };
  };
  const choices = [making, Math.min(making, excess)].map(countingUpTo);
  return minBy(choices, (choice) => surplusOf(choice, values)) ?? choices[0];
}
