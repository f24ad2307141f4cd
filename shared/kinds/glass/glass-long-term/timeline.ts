import * as tolerance from '../../../model/tolerances.ts';
import { type Furnace, lastOf, type Sequences } from './furnace.ts';

/** A run from changeover to changeover, whatever due dates it crosses. */
export interface Campaign {
  substrate: number;
  days: number;
  /** The periods of its start and its end so far. A time on a due date could belong to either side, and stays here. */
  first?: number;
  last?: number;
}

export function campaignsOf(sequences: Sequences, daysIn: (period: number, substrate: number) => number): Campaign[] {
  const campaigns: Campaign[] = [];
  sequences.forEach((sequence, period) => {
    for (const substrate of sequence) {
      if (campaigns.at(-1)?.substrate !== substrate) campaigns.push({ substrate, days: 0, first: period });
      lastOf(campaigns).days += daysIn(period, substrate);
      lastOf(campaigns).last = period;
    }
  });
  return campaigns;
}

/** Lays campaigns end to end over the periods. Undefined if that breaks a rule on the order. */
export function layOut({ days, changeoverDays, opening }: Furnace, campaigns: Campaign[]): Sequences | undefined {
  if (opening && campaigns[0].substrate !== opening.substrate) return undefined;
  const sequences = days.map((): number[] => []);
  let [period, clock, before] = [0, 0, campaigns[0].substrate];
  const pass = (length: number, preferred = 0): void => {
    clock += length;
    while (
      period < days.length - 1 &&
      clock > days[period] + (period < preferred ? -tolerance.feasibility : tolerance.feasibility)
    )
      clock -= days[period++];
  };
  for (const [place, { substrate, days: length, first, last }] of campaigns.entries()) {
    pass(changeoverDays[before][substrate], first);
    const start = period;
    pass(length, place === campaigns.length - 1 ? days.length : last);
    if (sequences[start].includes(substrate)) return undefined;
    for (let during = start; during <= period; during++) sequences[during].push(substrate);
    before = substrate;
  }
  return sequences.every((sequence) => sequence.length > 0) ? sequences : undefined;
}
