import { coarse } from '../../../methods/subproblem.ts';
import { difference, type ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import type { Line } from './line.ts';
import type { Loading } from './loadings.ts';
import { isSame, loadingsIn, mouldsIn, type Pattern } from './patterns.ts';
import { addStates, type Mounting, type Subperiod, type SubperiodModel, subperiodModel } from './subperiods.ts';

/** A loading with a column, such as whether it is mounted or for how many hours. */
export interface Option {
  loading: Loading;
  column: number;
}

/** The options' columns, each times a figure of its loading. */
export function weighted(options: readonly Option[], figure: (loading: Loading) => number | boolean): Term[] {
  return options.flatMap(({ loading, column }): Term[] => (figure(loading) ? [[Number(figure(loading)), column]] : []));
}

/**
 * Divides `hours` among each conveyor's loadings. The rules of a pattern, multiplied by its hours, hold for these too:
 * no more moulds than there are, and no hour for two incompatible products.
 */
export function addLoadingHours(builder: ModelBuilder, line: Line, hours: number, tags: Tags): Option[][] {
  const rowTags = { ...tags, ...coarse };
  const running = line.loadings.map((loadings) =>
    loadings.map((loading) => ({ loading, column: builder.continuous({ name: 'running', tags }) })),
  );
  for (const options of running) builder.equal([...weighted(options, () => 1), [-1, hours]], 0, rowTags);
  const onLine = line.data.products.map(({ moulds: stocked }, product) => {
    const column = builder.continuous({ name: 'hours', tags });
    const rivals = line.incompatible.flatMap((pair) =>
      pair.includes(product) ? pair.filter((one) => one !== product) : [],
    );
    const mouldHours = weighted(running.flat(), ({ moulds }) => moulds[product]);
    builder.atMost([...mouldHours, [-stocked, rivals.length > 0 ? column : hours]], 0, rowTags);
    for (const options of rivals.length > 0 ? running : []) {
      builder.atMost([...weighted(options, ({ lanes }) => lanes[product] > 0), [-1, column]], 0, rowTags);
      // While the product is anywhere on the line, no conveyor carries any of its rivals.
      const clashing = weighted(options, ({ lanes }) => rivals.some((rival) => lanes[rival] > 0));
      builder.atMost([...clashing, ...difference(column, hours)], 0, rowTags);
    }
    return column;
  });
  for (const [one, other] of line.incompatible)
    builder.atMost([...terms([onLine[one], onLine[other]]), [-1, hours]], 0, rowTags);
  return running;
}

/** Ties the arrangements and products to the options that each conveyor has mounted, and counts their moulds. */
function mountingOf(
  builder: ModelBuilder,
  line: Line,
  { tags }: Subperiod,
  [mounted, running]: Option[][][],
  choice: Pick<Mounting, 'read' | 'write'>,
): Mounting {
  const { arranged, made } = addStates(builder, line, tags);
  const moulds = mounted.map((options, conveyor) => {
    for (const [index, column] of arranged[conveyor].entries())
      builder.equal([...weighted(options, ({ arrangement }) => arrangement === index), [-1, column]], 0, tags);
    return made.map((column, product) => {
      builder.atMost([...weighted(options, ({ lanes }) => lanes[product] > 0), [-1, column]], 0, tags);
      return weighted(options, (loading) => loading.moulds[product]);
    });
  });
  line.data.products.forEach(({ moulds: stocked }, product) => {
    const needed = moulds.flatMap((own) => own[product]);
    builder.atMost(needed, stocked, tags);
    builder.atLeast([...weighted(mounted.flat(), ({ lanes }) => lanes[product] > 0), [-1, made[product]]], 0, tags);
  });
  const identity = [...new Set(mounted.flat().map(({ column }) => column))];
  return {
    arranged,
    moulds,
    output: made.map((_, product) => weighted(running.flat(), (loading) => loading.moulds[product])),
    identity,
    stages: [made, arranged.flat(), identity],
    read: choice.read,
    write(pattern, values) {
      choice.write(pattern, values);
      for (const [conveyor, { arrangement }] of loadingsIn(line, pattern).entries())
        values[arranged[conveyor][arrangement]] = 1;
      for (const [product, count] of mouldsIn(line, pattern).entries()) values[made[product]] = Math.sign(count);
    },
  };
}

/** A binary that must be 1 for `hours` to be used. */
function switchFor(builder: ModelBuilder, hours: number, { available }: Subperiod, tags: Tags): number {
  const column = builder.binary({ name: 'loading', tags });
  builder.atMost([...terms([hours]), [-available, column]], 0, tags);
  return column;
}

/** Each conveyor chooses among its loadings, and each of those has hours of its own, so nothing is nonlinear. */
export function loadingModel(line: Line): SubperiodModel {
  return subperiodModel(line, 'canonical', (builder, subperiod) => {
    const running = addLoadingHours(builder, line, subperiod.hours, subperiod.tags);
    const mounted = running.map((options, conveyor) =>
      options.map(({ loading, column }) => ({
        loading,
        column: switchFor(builder, column, subperiod, { ...subperiod.tags, conveyor }),
      })),
    );
    return mountingOf(builder, line, subperiod, [mounted, running], {
      read: (values) => mounted.map((options) => options.findIndex(({ column }) => values[column] > 0.5)),
      write(pattern, values) {
        for (const [conveyor, loading] of pattern.entries()) values[mounted[conveyor][loading].column] = 1;
      },
    });
  });
}

/** Lot sizing and scheduling over a few given patterns. It is a restriction, and so gives no bound. */
export function poolModel(line: Line, pool: Pattern[]): SubperiodModel {
  const optionsOf = (columns: number[]): Option[][] =>
    line.loadings.map((loadings, conveyor) =>
      pool.map((pattern, place) => ({ loading: loadings[pattern[conveyor]], column: columns[place] })),
    );
  return subperiodModel(line, 'canonical', (builder, subperiod) => {
    const { tags } = subperiod;
    const hours = pool.map(() => builder.continuous({ tags }));
    const chosen = hours.map((column) => switchFor(builder, column, subperiod, tags));
    builder.equal([...terms(hours), [-1, subperiod.hours]], 0, tags);
    return mountingOf(builder, line, subperiod, [chosen, hours].map(optionsOf), {
      read: (values) => pool[chosen.findIndex((column) => values[column] > 0.5)],
      write(pattern, values) {
        values[chosen[pool.findIndex((other) => isSame(other, pattern))]] = 1;
      },
    });
  });
}
