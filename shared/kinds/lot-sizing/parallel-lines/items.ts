import { terms } from '../../../model/builder.ts';
import type { Resource } from '../../../planning/cuts/overload-cuts.ts';
import { type Item, stockTerms } from '../../../planning/stock/item.ts';
import type { Walk } from './flow-line.ts';
import { modelledMinimum, type Plant } from './plant.ts';
import { makersOf, type Stock } from './stock.ts';

/** The products as the lot-sizing inequalities see them. */
export function itemsOf(plant: Plant, lines: Walk[][], { held, owed }: Stock): Item[] {
  return plant.products.map(({ demand, opening }, product) => ({
    tags: { product },
    demand,
    opening,
    ...stockTerms({ held: held[product], owed: owed[product] }),
    sources: makersOf(plant, product).map(({ machine, setup }) => {
      const { hours, setups } = plant.machines[machine];
      return lines[machine].map(({ entry, visited, arrivals, quantity }, period) => ({
        made: terms([quantity[setup]]),
        setUp: visited[setup],
        carriedIn: entry[setup],
        atMost: { units: hours[period] / setups[setup].hoursPerUnit, times: [visited[setup]] },
        atLeast: {
          units: modelledMinimum(setups[setup]),
          times: period === 0 ? [entry[setup], ...arrivals[setup]] : arrivals[setup],
        },
      }));
    }),
  }));
}

/** Every setup of a period but its first takes a changeover. */
export function resourcesOf(plant: Plant, items: Item[]): Resource[] {
  return plant.machines.map(({ hours, setups, changeoverHours }, machine) => {
    const users = setups.map(({ product, hoursPerUnit }, setup) => {
      const quickest = Math.min(...changeoverHours.map((row, from) => (from === setup ? Infinity : row[setup])));
      const source = makersOf(plant, product).findIndex((maker) => maker.machine === machine);
      return {
        item: items[product],
        lots: items[product].sources[source],
        hoursPerUnit,
        setupHours: quickest < Infinity ? quickest : 0,
      };
    });
    const spared = Math.max(...users.map(({ setupHours }) => setupHours));
    return { hours: hours.map((own) => own + spared), users };
  });
}
