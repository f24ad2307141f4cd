import type { Size } from '../../../planning/kind.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { PlantData } from './schema.ts';

type Interval = readonly [number, number];

interface Group {
  machines: number;
  products: number;
  periods: number;
  lotsPerPeriod: number;
  productsPerMachine: Interval;
  periodDemand: Interval;
  warehouse: Interval;
  holdingCost: Interval;
  hoursPerUnit: Interval;
  minimumShifts: Interval;
  changeoverHours: Interval;
  changeoverCost: Interval;
  mostStock: number;
  mostBacklog: number;
}

/** Table 1 of Araujo et al. (2021). */
const groupA: Group = {
  machines: 2,
  products: 8,
  periods: 16,
  lotsPerPeriod: 7,
  productsPerMachine: [5, 8],
  periodDemand: [9_000, 13_000],
  warehouse: [10_000, 14_000],
  holdingCost: [0.27, 0.54],
  hoursPerUnit: [0.012, 0.04],
  minimumShifts: [1, 9],
  changeoverHours: [2, 6],
  changeoverCost: [80, 100],
  mostStock: 4_000,
  mostBacklog: 500,
};
const groupE: Group = {
  machines: 7,
  products: 28,
  periods: 16,
  lotsPerPeriod: 7,
  productsPerMachine: [2, 12],
  periodDemand: [65_000, 100_000],
  warehouse: [120_000, 150_000],
  holdingCost: [0.087, 0.433],
  hoursPerUnit: [0.005, 0.028],
  minimumShifts: [3, 6],
  changeoverHours: [2, 8],
  changeoverCost: [150, 620],
  mostStock: 30_000,
  mostBacklog: 4_000,
};
const groups: Record<Size, Group> = {
  tiny: { ...groupA, products: 3, periods: 3, lotsPerPeriod: 2, productsPerMachine: [2, 3] },
  small: { ...groupA, products: 5, periods: 5, productsPerMachine: [3, 4] },
  medium: groupA,
  large: groupE,
};

const hoursPerPeriod = 160;
const hoursPerShift = 8;

export function generate(size: Size, random: Random): PlantData {
  const group = groups[size];
  const rounded = (value: number): number => Number(value.toPrecision(4));
  const draw = (interval: Interval): number => rounded(random.uniform(...interval));
  const names = range(group.products).map((product) => `Product ${product + 1}`);
  const machines = range(group.machines).map((machine) => ({ machine: `Line ${machine + 1}`, hours: hoursPerPeriod }));

  // The paper leaves eligibility open. Dealing the products out first gives each at least one machine.
  const dealt = random.shuffled(names);
  const rates = machines.flatMap(({ machine }, index) => {
    const own = dealt.filter((_, position) => position % group.machines === index);
    const count = Math.max(own.length, random.integer(...group.productsPerMachine));
    const chosen = [...new Set([...own, ...random.shuffled(names)])].slice(0, count);
    return names
      .filter((product) => chosen.includes(product))
      .map((product) => {
        const hoursPerUnit = draw(group.hoursPerUnit);
        const minimumLot = Math.round((hoursPerShift * random.integer(...group.minimumShifts)) / hoursPerUnit);
        return { machine, product, hoursPerUnit, unitCost: rounded(draw([0.8, 1.2]) * hoursPerUnit), minimumLot };
      });
  });
  const pairs = rates.flatMap(({ machine, product: from }) =>
    rates
      .filter((rate) => rate.machine === machine && rate.product !== from)
      .map(({ product: to }) => ({ machine, from, to, hours: random.integer(...group.changeoverHours) })),
  );
  const meanHours = mean(pairs.map(({ hours }) => hours));

  // As printed, the opening stock can overfill the warehouse. It is scaled down to leave room for the first lots.
  const warehouseCapacity = random.integer(...group.warehouse);
  const stock = names.map(() => random.integer(0, group.mostStock));
  const stockScale = Math.min(1, (0.5 * warehouseCapacity) / sum(stock));
  const shares = names.map(() => draw([0.05, 0.9]));
  const totals = range(group.periods).map(() => random.integer(...group.periodDemand));
  return {
    periods: group.periods,
    lotsPerPeriod: group.lotsPerPeriod,
    warehouseCapacity,
    products: names.map((product, index) => {
      const holdingCost = draw(group.holdingCost);
      return {
        product,
        holdingCost,
        backlogCost: rounded(draw([10, 15]) * holdingCost),
        openingStock: Math.floor(stockScale * stock[index]),
        openingBacklog: random.integer(0, group.mostBacklog),
      };
    }),
    machines,
    availability: [],
    rates,
    changeovers: pairs.map((pair) => ({
      ...pair,
      cost: rounded((draw(group.changeoverCost) * pair.hours) / meanHours),
    })),
    demand: names.flatMap((product, index) =>
      totals.map((total, period) => ({
        product,
        period: period + 1,
        quantity: Math.round((total * shares[index]) / sum(shares)),
      })),
    ),
  };
}
