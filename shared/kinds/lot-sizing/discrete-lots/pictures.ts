import { loadOfStretches, loadTable } from '../../../planning/answers/load-table.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { spansOf } from '../../../planning/runs/runs.ts';
import { range } from '../../../support/arrays.ts';
import type { LineData, LinePlan } from './schema.ts';

export function pictures({ products, periods, demand }: LineData, { lots }: LinePlan): Picture[] {
  const lanes = products.map(({ product }) => product);
  const made = unitsByPeriod(products, periods, lots);
  const spans = spansOf(made.map((units, lane) => units.map((quantity) => (quantity > 0 ? lanes[lane] : undefined))));
  const opening = products.map(({ product, openingStock }): [string, number] => [product, openingStock]);
  return [
    {
      type: 'lanes',
      title: 'Schedule',
      about: 'The line makes one product at a time.',
      axis: 'period',
      periods,
      lanes,
      spans,
      tables: { load: loadTable([loadOfStretches('line', range(periods).fill(1), spans)], 'periods') },
    },
    stockPicture({ periods, opening, made: lots, used: demand }),
  ];
}
