import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import type { Furnace } from './furnace.ts';
import type { Output } from './output.ts';
import type { GlassPlan } from './schema.ts';

/**
 * By period, its families in order. Where one period's last family is not the next one's first, that changeover may
 * lie on either side of the period end, or across it.
 */
export type Sequences = (readonly number[])[];

export interface Campaign {
  family: number;
  start: number;
  end: number;
}

export function campaignsIn({ familyNamed }: Furnace, plan: GlassPlan): Campaign[] {
  return plan.campaigns.map(({ family, start, end }) => ({ family: familyNamed(family), start, end }));
}

/** A changeover counts as inside a period unless it reaches more than `margin` days to both sides of a period end. */
export function sequencesOf(
  { days, boundaries }: Furnace,
  campaigns: Campaign[],
  margin = tolerance.feasibility,
): Sequences {
  const sequences = [[campaigns[0].family]];
  for (let place = 1; place < campaigns.length; place++) {
    const [before, { family, start }] = [campaigns[place - 1], campaigns[place]];
    while (sequences.length < days.length && start > boundaries[sequences.length] + margin) {
      const crosses = before.end < boundaries[sequences.length] - margin;
      sequences.push(crosses ? [] : [before.family]);
    }
    sequences[sequences.length - 1].push(family);
  }
  while (sequences.length < days.length) sequences.push([campaigns[campaigns.length - 1].family]);
  return sequences;
}

/** A family that runs more than once in a period gives its last campaign all that the others' minimums leave. */
export function campaignsOf(
  { families, changeoverDays }: Furnace,
  sequences: Sequences,
  daysOf: (period: number, family: number) => number,
): Campaign[] {
  let current: Campaign = { family: sequences[0][0], start: 0, end: 0 };
  const campaigns = [current];
  sequences.forEach((sequence, period) => {
    const left = families.map((_, family) => daysOf(period, family));
    sequence.forEach((family, place) => {
      if (family !== current.family) {
        const start = current.end + changeoverDays[current.family][family];
        current = { family, start, end: start };
        campaigns.push(current);
      }
      const lacking = campaigns.length > 1 ? families[family].minimumDays - (current.end - current.start) : 0;
      const days = Math.max(0, place === sequence.lastIndexOf(family) ? left[family] : lacking);
      current.end += days;
      left[family] -= days;
    });
  });
  return campaigns;
}

export function planOf(
  furnace: Furnace,
  sequences: Sequences,
  { running, made }: Output,
  valueAt: (column: number) => number,
): GlassPlan {
  const campaigns = campaignsOf(furnace, sequences, (period, family) => valueAt(running[period][family]));
  return {
    campaigns: campaigns.map(({ family, start, end }) => ({
      family: furnace.families[family].name,
      start: tidy(start),
      end: tidy(end),
    })),
    lots: made.flatMap((columns, period) =>
      furnace.products
        .map(({ name, rate }, index) => ({
          period: period + 1,
          product: name,
          quantity: tidy(rate * tidy(valueAt(columns[index]))),
        }))
        .filter(({ quantity }) => quantity > 0),
    ),
  };
}
