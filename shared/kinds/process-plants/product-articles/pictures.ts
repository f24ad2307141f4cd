import type { Picture } from '../../../planning/pictures/picture.ts';
import { type Activity, schedulePicture } from '../../../planning/pictures/schedule-picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import { plantOf } from './plant.ts';
import type { ArticlesPlan, PlantData } from './schema.ts';

export function pictures(data: PlantData, { lots, allocations }: ArticlesPlan): Picture[] {
  const plant = plantOf(data);
  const productNamed = indexBy(plant.products, 'name');
  const activities = lots
    .toSorted((one, other) => one.period - other.period)
    .flatMap(({ period, product, quantity }, index, ordered): Activity[] => {
      const before = ordered[index - 1] ?? { period: 0, product: data.openingProduct };
      const [from, to] = [productNamed(before.product), productNamed(product)];
      const changesIn = before.period === period ? period - 1 : Math.max(0, period - 2);
      const hours = quantity * plant.products[to].hoursPerUnit;
      return [
        { period: changesIn, hours: plant.changeoverHours[from][to], note: `${before.product} to ${product}` },
        { period: period - 1, hours, product, note: `${formatAmount(quantity)} units` },
      ];
    });
  const sold = allocations.map((row) => ({
    product: row.article,
    period: row.period,
    quantity: row.sold + row.caughtUp,
  }));
  return [
    schedulePicture(plant.periods, [{ name: 'plant', hours: plant.hours, activities }]),
    stockPicture({
      periods: plant.periods,
      opening: plant.articles.map(({ name, openingStock }) => [name, openingStock]),
      made: allocations.map(({ article, period, made }) => ({ product: article, period, quantity: made })),
      used: sold,
      demand: data.demand.map(({ article, ...due }) => ({ product: article, ...due })),
      more: { sold },
    }),
  ];
}
