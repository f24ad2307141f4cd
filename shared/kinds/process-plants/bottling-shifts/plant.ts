import { tidy } from '../../../planning/checks.ts';
import { groupBy, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { BottlingData, BottlingPlan } from './schema.ts';

export const shiftsPerDay = 3;

export interface Line {
  name: string;
  /** Those that it can fill. */
  products: number[];
  /** By product; 0 for the others. */
  rates: number[];
  /** The product that it is set up for at the start. Without one, its first setup is free. */
  opening?: number;
}

/** An instance with numbers for names. Periods count from 0 through all days. */
export interface Plant {
  days: number;
  periods: number;
  periodsPerShift: number;
  periodsPerDay: number;
  hoursPerPeriod: number;
  crews: number;
  hourCost: number;
  syrups: number;
  mostSyrups: number;
  /** By type, how many there are. */
  moulds: number[];
  products: { name: string; demand: number; shortageCost: number; mould: number; syrup: number }[];
  lines: Line[];
  /** Hours, from one product to another. */
  changeovers: number[][];
}

/** All decisions. The quantities follow from them. */
export interface Roster {
  /** By line. */
  shifts: number[];
  /** By line and period. */
  slots: { product: number; isFilling: boolean }[][];
}

export function plantOf(data: BottlingData): Plant {
  const { days, hoursPerPeriod, crews, hourCost } = data;
  const [productNamed, mouldNamed] = [indexBy(data.products, 'product'), indexBy(data.moulds, 'mould')];
  const syrups = [...new Set(data.products.map(({ syrup }) => syrup))];
  const changeovers = zeros(data.products.length, data.products.length);
  for (const { from, to, hours } of data.changeovers) changeovers[productNamed(from)][productNamed(to)] = hours;
  const periodsPerDay = 24 / hoursPerPeriod;
  return {
    days,
    periods: days * periodsPerDay,
    periodsPerShift: periodsPerDay / shiftsPerDay,
    periodsPerDay,
    hoursPerPeriod,
    crews,
    hourCost,
    syrups: syrups.length,
    mostSyrups: data.mostSyrups ?? syrups.length,
    moulds: data.moulds.map(({ available }) => available),
    products: data.products.map(({ product: name, demand, shortageCost, mould, syrup }) => ({
      name,
      demand,
      shortageCost,
      mould: mouldNamed(mould),
      syrup: syrups.indexOf(syrup),
    })),
    lines: [...groupBy(data.rates, ({ line }) => line)].map(([name, rows]) => {
      const rates = data.products.map(() => 0);
      for (const { product, rate } of rows) rates[productNamed(product)] = rate;
      return { name, products: rows.map(({ product }) => productNamed(product)), rates };
    }),
    changeovers,
  };
}

/** Counts from 0. */
export function shiftOf({ periodsPerDay, periodsPerShift }: Plant, period: number): number {
  return Math.floor((period % periodsPerDay) / periodsPerShift);
}

/** Each slot fills all that it has time for, until the demand is met. */
export function planOf(plant: Plant, { shifts, slots }: Roster): BottlingPlan {
  const { lines, products, periodsPerDay, hoursPerPeriod, changeovers } = plant;
  const wanted = products.map(({ demand }) => demand);
  const lots = lines.flatMap(({ name: line, rates }, index) => {
    let setup: number | undefined;
    return slots[index].flatMap(({ product, isFilling }, slot) => {
      const before = setup ?? product;
      const hours = isFilling ? hoursPerPeriod - changeovers[before][product] : 0;
      const quantity = tidy(Math.min(wanted[product], rates[product] * hours));
      // Until its first lot a line may as well be set up for that.
      if (quantity <= 0 && before === product) return [];
      wanted[product] = Math.max(0, wanted[product] - rates[product] * hours);
      setup = product;
      const [day, period] = [Math.floor(slot / periodsPerDay) + 1, (slot % periodsPerDay) + 1];
      return [{ line, day, period, product: products[product].name, quantity }];
    });
  });
  return { staffing: lines.map(({ name }, index) => ({ line: name, shifts: shifts[index] })), lots };
}

export function rosterOf(plant: Plant, { staffing, lots }: BottlingPlan): Roster {
  const productNamed = indexBy(plant.products, 'name');
  return {
    shifts: plant.lines.map(({ name }) => staffing.find(({ line }) => line === name)?.shifts ?? 0),
    slots: plant.lines.map(({ name, products }) => {
      const own = new Array<BottlingPlan['lots'][number] | undefined>(plant.periods).fill(undefined);
      for (const lot of lots) if (lot.line === name) own[(lot.day - 1) * plant.periodsPerDay + lot.period - 1] = lot;
      const first = own.find((lot) => lot);
      let product = first ? productNamed(first.product) : products[0];
      return own.map((lot) => {
        if (lot) product = productNamed(lot.product);
        return { product, isFilling: (lot?.quantity ?? 0) > 0 };
      });
    }),
  };
}
