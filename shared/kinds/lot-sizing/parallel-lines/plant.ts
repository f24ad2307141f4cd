import { groupBy, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PlantData } from './schema.ts';

export interface Product {
  name: string;
  holdingCost: number;
  backlogCost: number;
  /** Opening stock less opening backlog. */
  opening: number;
  demand: number[];
}

/** A product as one machine makes it. A machine's state is the position of its setup in `Machine.setups`. */
export interface Setup {
  product: number;
  hoursPerUnit: number;
  unitCost: number;
  minimumLot: number;
}

export interface Machine {
  name: string;
  hours: number[];
  setups: Setup[];
  /** By setup before, then setup after. */
  changeoverHours: number[][];
  changeoverCost: number[][];
}

/** The tables as arrays, with periods from 0. */
export interface Plant {
  periods: number;
  lotsPerPeriod: number;
  warehouseCapacity: number;
  products: Product[];
  machines: Machine[];
}

export function plantOf(data: PlantData): Plant {
  const { periods, lotsPerPeriod, warehouseCapacity = Infinity } = data;
  const productIndex = indexBy(data.products, 'product');
  const machineIndex = indexBy(data.machines, 'machine');
  const demand = zeros(data.products.length, periods);
  for (const { product, period, quantity } of data.demand) demand[productIndex(product)][period - 1] = quantity;
  const ratesOf = groupBy(data.rates, ({ machine }) => machine);
  const changeoversOf = groupBy(data.changeovers, ({ machine }) => machine);

  const machines = data.machines.map(({ machine: name, hours }): Machine => {
    const rates = ratesOf.get(name) ?? [];
    const setupIndex = indexBy(rates, 'product');
    const [changeoverHours, changeoverCost] = [zeros(rates.length, rates.length), zeros(rates.length, rates.length)];
    for (const changeover of changeoversOf.get(name) ?? []) {
      changeoverHours[setupIndex(changeover.from)][setupIndex(changeover.to)] = changeover.hours;
      changeoverCost[setupIndex(changeover.from)][setupIndex(changeover.to)] = changeover.cost;
    }
    const setups = rates.map(({ product, hoursPerUnit, unitCost, minimumLot }) => ({
      product: productIndex(product),
      hoursPerUnit,
      unitCost,
      minimumLot,
    }));
    return { name, hours: new Array<number>(periods).fill(hours), setups, changeoverHours, changeoverCost };
  });
  for (const { machine, period, hours } of data.availability) machines[machineIndex(machine)].hours[period - 1] = hours;

  const products = data.products.map(
    ({ product: name, holdingCost, backlogCost, openingStock, openingBacklog }, index) => ({
      name,
      holdingCost,
      backlogCost,
      opening: openingStock - openingBacklog,
      demand: demand[index],
    }),
  );
  return { periods, lotsPerPeriod, warehouseCapacity, products, machines };
}

/**
 * The minimum lot for the MIPs. A lot of 48 hours comes to 48.000002 once its rate is rounded, so that lots meant to fill
 * a period overrun it by about HiGHS's tolerance: one window accepts them and the next finds them infeasible. Hours are
 * therefore taken to seven digits where that is less, which keeps bounds valid. `planOf` restores the full lot.
 */
export function modelledMinimum({ minimumLot, hoursPerUnit }: Setup): number {
  return Math.min(minimumLot, Number((minimumLot * hoursPerUnit).toPrecision(7)) / hoursPerUnit);
}
