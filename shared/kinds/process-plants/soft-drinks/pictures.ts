import type { Picture } from '../../../planning/pictures/picture.ts';
import { type Activity, schedulePicture } from '../../../planning/pictures/schedule-picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { formatAmount } from '../../../support/words.ts';
import { plantOf } from './plant.ts';
import type { DrinksPlan, PlantData } from './schema.ts';

export function pictures(data: PlantData, { lots }: DrinksPlan): Picture[] {
  const { periods, products, machines } = plantOf(data);
  const timetables = machines.map(({ name, hours, setups, openingSetup, changeoverHours }) => {
    const names = setups.map(({ product }) => products[product].name);
    const own = lots.filter(({ machine }) => machine === name).sort((one, other) => one.period - other.period);
    const activities = own.flatMap(({ period, product, quantity }, index): Activity[] => {
      const [from, to] = [index > 0 ? names.indexOf(own[index - 1].product) : openingSetup, names.indexOf(product)];
      const note = from === to ? 'refill' : `${names[from]} to ${product}`;
      return [
        { period: period - 1, hours: changeoverHours[from][to], note },
        {
          period: period - 1,
          hours: quantity * setups[to].hoursPerUnit,
          product,
          note: `${formatAmount(quantity)} units`,
        },
      ];
    });
    return { name, hours, activities };
  });
  return [
    schedulePicture(periods, timetables),
    stockPicture({
      periods,
      opening: products.map(({ name, opening }) => [name, opening]),
      made: lots,
      used: data.demand,
      reserved: data.cover,
    }),
  ];
}
