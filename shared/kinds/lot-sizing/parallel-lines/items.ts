import { terms } from '../../../model/builder.ts';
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
