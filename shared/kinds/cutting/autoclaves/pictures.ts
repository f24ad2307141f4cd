import { loadOfStretches, loadTable } from '../../../planning/answers/load-table.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { groupBy, range } from '../../../support/arrays.ts';
import { listed } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { CuringData, CuringPlan } from './schema.ts';

export function pictures(
  { periods, autoclaves, configurations, parts, products, demand }: CuringData,
  { loads, lots }: CuringPlan,
): Picture[] {
  const [partNamed, configurationNamed] = [indexBy(parts, 'part'), indexBy(configurations, 'configuration')];
  const lanes = autoclaves.map(({ autoclave }) => autoclave);
  const spans = lanes.flatMap((autoclave, lane) =>
    [
      ...groupBy(
        loads.filter((load) => load.autoclave === autoclave),
        ({ period }) => period,
      ),
    ].map(([period, rows]) => {
      const { configuration: name, duration } =
        configurations[configurationNamed(parts[partNamed(rows[0].part)].configuration)];
      return {
        lane,
        start: period - 1,
        end: period - 1 + duration,
        name,
        note: listed(rows.map(({ part, quantity }) => `${quantity} × ${part}`)),
      };
    }),
  );
  const load = lanes.map((name, lane) =>
    loadOfStretches(
      name,
      range(periods).fill(1),
      spans.filter((span) => span.lane === lane),
    ),
  );
  return [
    {
      type: 'lanes',
      title: 'Loads',
      about: 'Each bar is a cure. Point at one for its parts.',
      axis: 'period',
      periods,
      lanes,
      spans,
      tables: { load: loadTable(load, 'periods') },
    },
    stockPicture({ periods, opening: products.map(({ product }) => [product, 0]), made: lots, used: demand }),
  ];
}
