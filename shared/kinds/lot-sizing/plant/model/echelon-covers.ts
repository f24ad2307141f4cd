import { type ModelBuilder, scaled, type Term, terms } from '../../../../model/builder.ts';
import { coverDemand } from '../../../../planning/stock/coverage.ts';
import { type Item, type Lot, stockTerms } from '../../../../planning/stock/item.ts';
import { range } from '../../../../support/arrays.ts';
import type { Plant, Rate } from '../plant.ts';
import { arrivalOf, pricedSafety, requirementsOf } from '../requirements.ts';
import { scalesOf } from '../scales.ts';
import type { MachineModel } from './machine-model.ts';
import type { StockColumns } from './stock-model.ts';

const longestBack = 4;

/**
 * Cover rows on echelon stock. A product's output falls behind its requirement by no more than is missing of it and of
 * what it goes into, so each level is a problem of one item with backlog. What it is ahead by is its echelon stock.
 */
export function addEchelonCovers(
  builder: ModelBuilder,
  plant: Plant,
  machines: MachineModel[],
  stocks: StockColumns[],
): Item[] {
  const items: Item[] = [];
  const periods = range(plant.periods);
  const requirements = requirementsOf(plant);
  const { cycles } = scalesOf(plant);
  const never = builder.continuous({ name: 'never', upper: 0 });
  const behindOf = new Map<number, number[]>();
  for (const product of plant.assembliesFirst) {
    const { purchaseCost, assemblies, rates, leadTime } = plant.products[product];
    const { units, setIn } = requirements[product];
    if (purchaseCost !== undefined || !units.some(Boolean)) continue;
    const { owed, missingSafety } = stocks[product];
    const missingIn = (period: number): Term[] => [
      ...terms([owed[period] ?? never, pricedSafety(plant.products[product]) > 0 ? missingSafety[period] : never]),
      ...assemblies.map(({ product: user, quantity }): Term => {
        const arrival = arrivalOf(plant, plant.products[user], period);
        return [quantity, behindOf.get(user)?.[arrival] ?? never];
      }),
    ];
    const behind: number[] = [];
    for (const period of periods) {
      const missing = setIn[period] === period ? missingIn(period).filter(([, column]) => column !== never) : [];
      const tags = { product, period };
      const column =
        missing.length > 0 ? builder.continuous({ name: 'behind', tags }) : (behind[setIn[period]] ?? never);
      if (missing.length > 0) builder.equal([...missing, [-1, column]], 0, tags);
      behind.push(column);
    }
    behindOf.set(product, behind);

    const ahead = periods.map((period) => builder.continuous({ name: 'ahead', tags: { product, period } }));
    const lead = (period: number): Term[] => (period < 0 ? [] : [...terms([ahead[period]]), [-1, behind[period]]]);
    for (const period of periods) {
      const arriving = rates.flatMap((rate) => machines[rate.machine].made(rate, period - leadTime));
      builder.equal([...lead(period - 1), ...arriving, ...scaled(lead(period), -1)], units[period], {
        product,
        period,
      });
    }
    const sources = rates.map((rate) =>
      periods.map((period) => lotOf(machines[rate.machine], rate, period - leadTime, never)),
    );
    const stock = stockTerms({ held: ahead, owed: behind });
    const late = behind.every((column) => column === never) ? [] : stock.owed;
    const item = { tags: { product }, demand: units, opening: 0, held: stock.held, owed: late, sources };
    // Longer spans slow the first LP more than they raise it, and the separators find those that matter.
    coverDemand(builder, item, { back: Math.min(cycles[product], longestBack), ahead: 1 });
    items.push(item);
  }
  return items;
}

/** The first open period counts as taking the rate's setup up. */
function lotOf(machine: MachineModel, rate: Rate, period: number, never: number): Lot {
  const { stages } = machine;
  const entry = stages[period - 1] && stages[period]?.entry[rate.setup];
  const visited = stages[period]?.visited[rate.setup] ?? never;
  const output = machine.outputs[period]?.[rate.setup];
  const inBatches = output && rate.lotMultiple > 0 && { units: output.size, times: [output.column] };
  return {
    made: machine.made(rate, period),
    setUp: visited,
    carriedIn: entry ?? never,
    atMost: inBatches || { units: output?.most ?? 0, times: [visited] },
    ...(inBatches && { atLeast: inBatches }),
  };
}
