import { ModelBuilder } from '../../../../model/builder.ts';
import { termsOf } from '../../../../model/extend.ts';
import { integerColumns, type Model, tagOf } from '../../../../model/model.ts';
import { groupBy, range } from '../../../../support/arrays.ts';

/** A lot may be at most `units` while `setup` is 1, and is 0 otherwise. All are columns. */
export interface Link {
  setup: number;
  lot: number;
  units: number;
}

/** What is left of the plain model once the setups are fixed. It has the same columns, and overtime after them. */
export interface QuantityLp {
  model: Model;
  /** By product or family, and period. */
  setups: number[][];
  bySetup: Map<number, Link[]>;
  byLot: Map<number, Link[]>;
}

/** Big-M rows become bounds. The other rows with setups are the hours, and dear overtime lets a search start anywhere. */
export function quantityLp(plain: Model): QuantityLp {
  const { cost, lower, upper, integer, columnTags } = plain;
  const builder = new ModelBuilder();
  builder.offset = plain.offset;
  for (const column of cost.keys())
    builder.continuous({ cost: cost[column], lower: lower[column], upper: upper[column] });
  const owner = (column: number): string => ['product', 'family'].map((tag) => tagOf(columnTags, tag, column)).join();
  const setups = [...groupBy(integerColumns(plain), owner).values()];
  const dearest = (isSetup: number): number =>
    cost.reduce((most, each, column) => (integer[column] === isSetup ? Math.max(most, each) : most), 0);
  const stake = { unit: 10 * (setups[0]?.length ?? 1) * dearest(0), setup: 10 * dearest(1) };

  const links: Link[] = [];
  for (const row of range(plain.rowLower.length)) {
    const entries = termsOf(plain, row);
    const [lot, setup] = entries.toSorted(([, one], [, other]) => integer[one] - integer[other]);
    const hasSetup = entries.some(([, column]) => integer[column]);
    if (hasSetup && entries.length === 2 && setup[0] < 0) {
      links.push({ setup: setup[1], lot: lot[1], units: -setup[0] / lot[0] });
      continue;
    }
    if (hasSetup) {
      const worth = ([hours, column]: (typeof entries)[number]): number =>
        (integer[column] ? stake.setup : stake.unit) / hours;
      entries.push([-1, builder.continuous({ cost: entries.reduce((most, term) => Math.max(most, worth(term)), 1) })]);
    }
    builder.between(plain.rowLower[row], entries, plain.rowUpper[row]);
  }
  return {
    model: builder.build(),
    setups,
    bySetup: groupBy(links, ({ setup }) => setup),
    byLot: groupBy(links, ({ lot }) => lot),
  };
}
