import type { Picture } from '../../../planning/pictures/picture.ts';
import { type Activity, schedulePicture } from '../../../planning/pictures/schedule-picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { groupBy } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { type Machine, type Plant, plantOf } from './plant.ts';
import type { LinesPlan, PlantData } from './schema.ts';

export function pictures(data: PlantData, { lots }: LinesPlan): Picture[] {
  const plant = plantOf(data);
  const lotsOf = groupBy(lots, ({ machine }) => machine);
  return [
    schedulePicture(
      plant.periods,
      plant.machines.map((machine) => ({
        ...machine,
        activities: activitiesOf(plant, machine, lotsOf.get(machine.name) ?? []),
      })),
    ),
    stockPicture({
      periods: plant.periods,
      opening: plant.products.map(({ name, opening }) => [name, opening]),
      made: lots,
      used: data.demand,
      warehouse: plant.warehouseCapacity,
    }),
  ];
}

function activitiesOf(plant: Plant, machine: Machine, lots: LinesPlan['lots']): Activity[] {
  const names = machine.setups.map(({ product }) => plant.products[product].name);
  return lots
    .toSorted((one, other) => one.period - other.period)
    .flatMap(({ period, product, quantity }, index, ordered) => {
      const before = ordered[index - 1]?.product ?? product;
      const [from, to] = [names.indexOf(before), names.indexOf(product)];
      const hours = quantity * machine.setups[to].hoursPerUnit;
      return [
        { period: period - 1, hours: machine.changeoverHours[from][to], note: `${before} to ${product}` },
        { period: period - 1, hours, product, note: `${formatAmount(quantity)} units` },
      ];
    });
}
