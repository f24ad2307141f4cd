import { demandRows, unitsByPeriod } from '../../../planning/common-tables.ts';
import type { Picture, Stacks } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { type Rates, setupLosses, withdrawals } from './evaluate.ts';
import type { LotsData, LotsPlan } from './schema.ts';
import { hoursOf } from './shop.ts';

export function pictures(data: LotsData, plan: LotsPlan, rates?: Rates): Picture[] {
  const { products, periods } = data;
  const made = unitsByPeriod(products, periods, plan.lots);
  const hoursPictures = [...setupLosses(data, made, rates).lost].map(([resource, lost]): Stacks => {
    const layers = products.flatMap(({ product: name, hoursPerUnit, resource: own }, position) =>
      own === resource
        ? [
            {
              name,
              values: made[position].map(
                (units, period) => units * (rates?.[position][period].hoursPerUnit ?? hoursPerUnit),
              ),
            },
          ]
        : [],
    );
    return {
      type: 'stacks',
      title: resource === undefined ? 'Production' : `Production on ${resource}`,
      about: 'The hours that each product takes in each period.',
      unit: 'hours',
      layers: [...layers, { name: 'setups', values: lost, isLoss: true }],
      limit: { name: 'hours available', values: hoursOf(data, resource) },
    };
  });
  const opening = products.map(({ product, openingStock }): [string, number] => [product, openingStock]);
  const used = demandRows(
    products.map(({ product }) => product),
    withdrawals(data, made),
  );
  return [
    ...hoursPictures.filter(({ layers }) => layers.length > 1),
    stockPicture({ periods, opening, made: plan.lots, used }),
  ];
}
