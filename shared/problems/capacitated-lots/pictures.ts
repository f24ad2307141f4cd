import { sum, zeros } from '../../support/arrays.ts';
import { indexBy } from '../../tables/schema.ts';
import type { Picture, Stacks } from '../picture.ts';
import { stockPicture } from '../stock-picture.ts';
import type { LotsData, LotsPlan } from './schema.ts';
import { setupsOf, shopOf } from './shop.ts';

export function pictures(data: LotsData, plan: LotsPlan): Picture[] {
  const opening = data.products.map(({ product, openingStock }): [string, number] => [product, openingStock]);
  return [
    hoursPicture(data, plan),
    stockPicture({ periods: data.periods, opening, made: plan.lots, used: data.demand }),
  ];
}

function hoursPicture(data: LotsData, plan: LotsPlan): Stacks {
  const shop = shopOf(data);
  const made = zeros(shop.products.length, data.periods);
  const positionOf = indexBy(shop.products, 'name');
  for (const { product, period, quantity } of plan.lots) made[positionOf(product)][period - 1] += quantity;
  const setups = setupsOf(shop, plan);
  const lost = shop.hours.map((_, period) =>
    sum(shop.products.map(({ setupHours }, product) => setupHours * setups[product][period])),
  );
  const layers = shop.products.map(({ name, hoursPerUnit }, product) => ({
    name,
    values: made[product].map((units) => units * hoursPerUnit),
  }));
  return {
    type: 'stacks',
    title: 'Production',
    about: 'The hours that each product takes in each period.',
    unit: 'hours',
    layers: [...layers, { name: 'setups', values: lost, isLoss: true }],
    limit: { name: 'hours available', values: shop.hours },
  };
}
