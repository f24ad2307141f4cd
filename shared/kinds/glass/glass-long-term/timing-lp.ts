import { type TrialLp, trialLp } from '../../../lp/trial-lp.ts';
import { ModelBuilder, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { type Furnace, lastOf, leastDays, type Sequences } from './furnace.ts';
import { addDebts } from './minimum-runs.ts';
import { addProduction, type Timing } from './production.ts';

/** What is left to decide once the sequences are fixed. They change only its bounds. */
export interface TimingLp extends Timing {
  model: Model;
  timeRow: number[];
  /** By substrate. */
  debts: ReturnType<typeof addDebts>[];
}

export function timingLp(furnace: Furnace): TimingLp {
  const builder = new ModelBuilder();
  const { making } = addProduction(builder, furnace);
  const lateStart = furnace.days.map(() => builder.continuous({ upper: 0 }));
  const timeRow = furnace.days.map((length, period) => {
    const next = lateStart.slice(period + 1, period + 2);
    return builder.equal([...terms([lateStart[period], ...making[period].flat()]), ...terms(next, -1)], length);
  });
  const debts = furnace.substrates.map((_, substrate) =>
    addDebts(builder, { substrate, making: making.map((bySubstrate) => bySubstrate[substrate]) }, () => []),
  );
  return { model: builder.build(), making, lateStart, timeRow, debts };
}

type Bounded = Pick<TrialLp, 'setColumnBounds' | 'setRowBounds'>;

export function setBounds(lp: Bounded, furnace: Furnace, layout: TimingLp, sequences: Sequences, period: number): void {
  const [sequence, length] = [sequences[period], furnace.days[period]];
  const before = period > 0 ? lastOf(sequences[period - 1]) : undefined;
  const after = sequences.at(period + 1)?.[0] ?? lastOf(sequence);
  const left = length - along(furnace.changeoverDays, [...sequence, after]);
  lp.setRowBounds(layout.timeRow[period], left, left);
  lp.setColumnBounds(layout.lateStart[period], 0, furnace.changeoverDays[before ?? sequence[0]][sequence[0]]);
  layout.debts.forEach(({ debt, rows }, substrate) => {
    const { minimumRun } = furnace.substrates[substrate];
    const runs = sequence.includes(substrate);
    const starts = runs && !(substrate === before && substrate === sequence[0]);
    const stays = substrate === after && substrate === lastOf(sequence);
    for (const column of layout.making[period][substrate]) lp.setColumnBounds(column, 0, runs ? length : 0);
    lp.setColumnBounds(debt[period], 0, stays ? minimumRun : 0);
    // The row's lower bound cannot bind; a trial LP needs it finite.
    lp.setRowBounds(rows[period], -2 * (length + minimumRun), starts ? -leastDays(furnace, substrate, period) : 0);
  });
}

/** Starts at its sequences, because a trial that changes every period is far slower than a fresh solve. */
export function trialAt(furnace: Furnace, layout: TimingLp, sequences: Sequences): TrialLp {
  const model = structuredClone(layout.model);
  const bounded: Bounded = {
    setColumnBounds(column, lower, upper) {
      [model.lower[column], model.upper[column]] = [lower, upper];
    },
    setRowBounds(row, lower, upper) {
      [model.rowLower[row], model.rowUpper[row]] = [lower, upper];
    },
  };
  for (const period of sequences.keys()) setBounds(bounded, furnace, layout, sequences, period);
  const lp = trialLp(model);
  lp.acceptIfBelow(Infinity);
  return lp;
}

/** Adds up `perChangeover` along a sequence. */
export function along(perChangeover: number[][], sequence: number[]): number {
  return sequence.reduce((total, to, place) => total + perChangeover[sequence[place - 1] ?? to][to], 0);
}
