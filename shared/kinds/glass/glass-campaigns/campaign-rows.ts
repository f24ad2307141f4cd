import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, scaled, type Term, terms } from '../../../model/builder.ts';
import type { Furnace } from './furnace.ts';

/** What a model's setup columns say of one period. */
export interface Setups {
  changeoverDays: Term[];
  /** By family: the campaigns that start, counting one whose changeover crosses into the period. */
  starts: Term[][];
  /** By family: whether its campaign is still going when the period ends. */
  continues: Term[][];
}

export interface CampaignRows {
  capacity: number;
  /** By family. */
  minimum: number[];
  /** By family: days of its minimum that the last campaign leaves to later periods. */
  deferred: number[];
}

/**
 * Fills each period, since the furnace never idles, and gives each campaign its minimum. A family's days cover the
 * minimums that start in the period and what was deferred to it, less what it defers. At most one minimum is deferred,
 * so the days can always be dealt out to the campaigns. This stands for rows (7) and (8) of Kalay and Taşkın (2020),
 * which miss a campaign that ends with its period and ask too much of one that spans three.
 *
 * `continues` may be left empty by a caller that sets the bounds of `deferred` itself.
 */
export function addCampaignRows(
  builder: ModelBuilder,
  { days, families }: Furnace,
  running: number[][],
  setups: Setups[],
): CampaignRows[] {
  const deferred = days.map((_, period) =>
    families.map(({ minimumDays }, family) =>
      builder.continuous({ name: 'deferred', upper: minimumDays, tags: { period, family } }),
    ),
  );
  return setups.map(({ changeoverDays, starts, continues }, period) => {
    const capacity = builder.equal([...terms(running[period]), ...changeoverDays], days[period], { period, ...coarse });
    continues.forEach((goesOn, family) => {
      const most = scaled(goesOn, -families[family].minimumDays);
      builder.atMost([[1, deferred[period][family]], ...most], 0, { period, family });
    });
    const minimum = families.map(({ minimumDays }, family) => {
      const given = terms([running[period][family], deferred[period][family]]);
      const inherited = terms(period > 0 ? [deferred[period - 1][family]] : [], -1);
      return builder.atLeast([...given, ...inherited, ...scaled(starts[family], -minimumDays)], 0, { period, family });
    });
    return { capacity, minimum, deferred: deferred[period] };
  });
}
