import type { TrialLp } from '../../../lp/trial-lp.ts';
import { type ModelBuilder, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { addCampaignRows, type CampaignRows } from './campaign-rows.ts';
import { along, type Furnace } from './furnace.ts';
import type { Sequences } from './timeline.ts';

/** What is left to decide once the sequences are fixed. Those enter only as bounds. */
export interface TimingLp {
  model: Model;
  running: number[][];
  rows: CampaignRows[];
  /** By period: its days of the changeover into the next period, which is charged with the rest. */
  early: number[];
}

/** Completes a builder that already puts a cost on the `running` days. */
export function timingLp(builder: ModelBuilder, furnace: Furnace, running: number[][]): TimingLp {
  const early = furnace.days.map(() => builder.continuous({ upper: 0 }));
  const setups = early.map((column, period) => ({
    changeoverDays: [...terms([column]), ...terms(period > 0 ? [early[period - 1]] : [], -1)],
    starts: furnace.families.map(() => []),
    continues: [],
  }));
  const rows = addCampaignRows(builder, furnace, running, setups);
  const model = builder.build();
  // A trial LP must start feasible, which making nothing always is.
  for (const { capacity } of rows) model.rowLower[capacity] = model.rowUpper[capacity] = 0;
  return { model, running, rows, early };
}

/** Keeps the LP on `sequences` if they fit and their cost, with the changeovers, is at most `cutoff`. */
export function trySequences(
  furnace: Furnace,
  { running, rows, early }: TimingLp,
  lp: TrialLp,
  sequences: Sequences,
  cutoff: number,
): number | undefined {
  const { days, families, changeoverDays } = furnace;
  let changeoverCost = 0;
  sequences.forEach((sequence, period) => {
    const { capacity, minimum, deferred } = rows[period];
    const tail = sequence[sequence.length - 1];
    const [previous, next] = [sequences[period - 1]?.at(-1) ?? sequence[0], sequences[period + 1]?.[0] ?? tail];
    const chain = [previous, ...sequence];
    const left = days[period] - along(changeoverDays, chain);
    changeoverCost += along(furnace.changeoverCost, chain);
    lp.setRowBounds(capacity, left, left);
    lp.setColumnBounds(early[period], 0, changeoverDays[tail][next]);
    families.forEach(({ minimumDays }, family) => {
      let runs = 0;
      for (const each of sequence) if (each === family) runs++;
      const starts = runs - Number(family === previous && family === sequence[0]);
      lp.setColumnBounds(running[period][family], 0, runs > 0 ? days[period] : 0);
      lp.setColumnBounds(deferred[family], 0, family === tail && family === next ? minimumDays : 0);
      lp.setRowBounds(minimum[family], starts * minimumDays, Infinity);
    });
  });
  return lp.acceptIfBelow(cutoff - changeoverCost) ? changeoverCost + lp.objective : undefined;
}
