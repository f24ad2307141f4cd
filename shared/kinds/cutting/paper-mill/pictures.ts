import { byPeriod, loadTable, type MachineLoad } from '../../../planning/answers/load-table.ts';
import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { MillData, MillPlan } from './schema.ts';

const mostPatterns = 40;

export function pictures(data: MillData, { lots, patterns, cuts }: MillPlan): Picture[] {
  const { periods, grades, jumbos, products, demand } = data;
  const productNamed = indexBy(products, 'product');
  const cutsOf = groupBy(cuts, ({ pattern }) => pattern);
  const layers = grades.map(({ grade }) => ({
    name: grade,
    values: range(periods).map((period) =>
      sum(lots.map((lot) => (lot.grade === grade && lot.period === period + 1 ? lot.jumbos : 0))),
    ),
  }));

  const shown = patterns.toSorted((one, other) => other.jumbos - one.jumbos).slice(0, mostPatterns);
  const spans = shown.flatMap(({ pattern, machine, grade }, lane) => {
    const pieces = (cutsOf.get(pattern) ?? []).map(({ product, count }) => {
      return { name: product, length: products[productNamed(product)].width, count };
    });
    const width = jumbos.find((jumbo) => jumbo.machine === machine && jumbo.grade === grade)?.width ?? 0;
    return [...pieceSpans(pieces, width, lane)];
  });
  const part = shown.length < patterns.length ? ` These are the ${shown.length} most used of ${patterns.length}.` : '';

  const made = patterns.flatMap(({ pattern, period, jumbos }) =>
    (cutsOf.get(pattern) ?? []).map(({ product, count }) => ({ product, period, quantity: count * jumbos })),
  );
  return [
    {
      type: 'stacks',
      title: 'Jumbos made',
      about: 'By grade, on all machines.',
      unit: 'jumbos',
      layers,
      tables: { load: loadTable(loadsOf(data, lots)) },
    },
    {
      type: 'lanes',
      title: 'Cutting patterns',
      about: `Each bar is a jumbo, with the rolls that are cut from it.${part}`,
      axis: 'width',
      lanes: shown.map(({ period, jumbos, grade }) => `period ${period}: ${jumbos} × ${grade}`),
      spans,
    },
    stockPicture({ periods, opening: products.map(({ product }) => [product, 0]), made, used: demand }),
  ];
}

function loadsOf({ periods, machines, jumbos, capacities }: MillData, lots: MillPlan['lots']): MachineLoad[] {
  return machines.map(({ machine, hours }) => {
    const runs = jumbos
      .filter((jumbo) => jumbo.machine === machine)
      .flatMap((jumbo) => {
        const own = lots.filter((lot) => lot.machine === machine && lot.grade === jumbo.grade);
        return byPeriod(periods, own, (lot) => lot.jumbos).map((count, period) => ({
          ...jumbo,
          count,
          period: period + 1,
        }));
      });
    return {
      machine,
      production: byPeriod(periods, runs, (run) => run.count * run.hours),
      changeovers: byPeriod(periods, runs, (run) => (run.count > 0 ? run.setupHours : 0)),
      available: range(periods).map(
        (period) => capacities.find((row) => row.machine === machine && row.period === period + 1)?.hours ?? hours,
      ),
    };
  });
}
