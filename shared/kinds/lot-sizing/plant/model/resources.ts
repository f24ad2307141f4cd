import type { Resource } from '../../../../planning/cuts/overload-cuts.ts';
import type { Item } from '../../../../planning/stock/item.ts';
import { leastHoursInto } from '../changeovers.ts';
import { openingOf } from '../opening.ts';
import type { Plant } from '../plant.ts';

/** Each machine with the items whose lots enter stock in the period that they load. One setup a period is carried in. */
export function resourcesOf({ machines, products }: Plant, items: Item[]): Resource[] {
  const itemOf = new Map(items.map((item) => [item.tags.product, item]));
  return machines.map((machine) => {
    const users = machine.rates.flatMap((rate) => {
      const [item, { leadTime, rates }] = [itemOf.get(rate.product), products[rate.product]];
      if (!item || leadTime > 0) return [];
      const setupHours = leastHoursInto(machine.changeovers, rate.setup);
      return { item, lots: item.sources[rates.indexOf(rate)], hoursPerUnit: rate.hoursPerUnit, setupHours };
    });
    const spared = Math.max(0, ...users.map(({ setupHours }) => setupHours));
    return {
      hours: openingOf(machine).hoursLeft.map((own) => Math.max(0, own + machine.overtimeHours) + spared),
      users,
    };
  });
}
