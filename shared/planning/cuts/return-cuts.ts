import { type ModelBuilder, terms } from '../../model/builder.ts';
import { activityOf, type Inequality } from '../../model/extend.ts';
import { groupBy, minBy } from '../../support/arrays.ts';
import { narrowestWayTo } from '../sequences/subtours.ts';
import type { Walk } from '../sequences/walks.ts';
import { type Cover, coverDemand } from '../stock/coverage.ts';
import type { Item } from '../stock/item.ts';

/** A cut that is broken by a smaller share of its demand is not worth its many entries. */
const leastBreach = 0.03;

/** An item's cover rows, and the machines that make it: each with a walk by period, which starts where the last ended. */
export interface Covered {
  covers: Cover[];
  makers: { walks: Walk[]; setup: number }[];
}

/**
 * A cover row lets a machine stay a little in each group of like setups, such as a bottle size, and never pay to change
 * between groups. But to take a setup up within a span, it must begin the span in the setup's group or change into it.
 */
export function returnCuts({ covers, makers }: Covered, values: Float64Array): Inequality[] {
  const uncovered = ({ outside }: Cover): number => 1 - activityOf(terms(outside), values);
  const broken = [...groupBy(covers, ({ first, last }) => `${first} ${last}`).values()].flatMap((ofSpan) => {
    const cover = minBy(ofSpan, (each) => -uncovered(each)) ?? ofSpan[0];
    const row = terms(cover.outside);
    let breach = uncovered(cover);
    for (const { walks, setup } of makers) {
      const ways = narrowestWayTo(setup, walks.slice(cover.first, cover.last + 1), values, breach - leastBreach);
      if (!ways) return [];
      row.push(...terms(ways));
      breach -= activityOf(terms(ways), values);
    }
    return [{ last: cover.last, breach, cut: { terms: row, least: 1 } }];
  });
  return [...groupBy(broken, ({ last }) => last).values()].flatMap(
    (rivals) => minBy(rivals, ({ breach }) => -breach)?.cut ?? [],
  );
}

/** Adds the items' cover rows. `lines` are by machine and period, and all lots must come from their setups. */
export function coverOnLines(builder: ModelBuilder, items: Item[], lines: Walk[][]): Covered[] {
  return items.map((item) => ({
    covers: coverDemand(builder, item),
    makers: item.sources.flatMap(([{ setUp = -1 }]) =>
      lines.map((walks) => ({ walks, setup: walks[0].visited.indexOf(setUp) })).filter(({ setup }) => setup >= 0),
    ),
  }));
}
