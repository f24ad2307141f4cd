import * as tolerance from '../../../model/tolerances.ts';
import { assembliesFirst } from '../../../planning/bills.ts';
import { Horizon, type Stretch } from '../../../planning/horizon.ts';
import { groupBy, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { type Changeover, changeoversOf } from './changeovers.ts';
import type { PlantData } from './schema.ts';

/** One line of the bill of materials, seen from either end. */
export interface Link {
  product: number;
  /** Units of the component in one unit of the assembly. */
  quantity: number;
}

export interface Product {
  name: string;
  holdingCost: number;
  backlogCost: number | undefined;
  openingStock: number;
  safetyStock: number;
  safetyCost: number;
  leadTime: number;
  /** Infinity if it keeps. */
  shelfLife: number;
  /** By period, the aged opening stock that must be gone by its end. 0 from when all the opening stock must. */
  stale: number[];
  wasteCost: number;
  purchaseCost: number | undefined;
  /** By period. */
  demand: number[];
  /** By period. The opening stock is one of the first period's. */
  receipts: number[];
  components: Link[];
  assemblies: Link[];
  rates: Rate[];
}

/** A product on a machine. */
export interface Rate {
  /** Among the plant's rates. */
  index: number;
  /** Among the machine's. */
  setup: number;
  machine: number;
  product: number;
  hoursPerUnit: number;
  unitCost: number;
  /** Rounded up to whole batches. */
  minimumLot: number;
  /** 0 if any quantity will do. */
  lotMultiple: number;
}

export interface Lot {
  rate: Rate;
  period: number;
  quantity: number;
}

export interface Machine {
  name: string;
  /** By period, without overtime. */
  hours: number[];
  /** By period, if it has shifts. Table availability may give a period other hours than these. */
  workingTime: Stretch[][] | undefined;
  overtimeHours: number;
  overtimeCost: number;
  rates: Rate[];
  setUpFor: Rate | undefined;
  /** By the setups before and after. */
  changeovers: Changeover[][];
  frozen: Lot[];
  /** The first period in which other lots may follow the frozen ones. */
  firstOpenPeriod: number;
}

/** An instance by numbers, with periods from 0. */
export interface Plant {
  periods: number;
  horizon: Horizon;
  products: Product[];
  machines: Machine[];
  rates: Rate[];
  /** The products, each before its components. */
  assembliesFirst: number[];
  /** The demand rows within the horizon. */
  orders: { product: number; period: number; quantity: number; row: PlantData['demand'][number] }[];
  moveCost: number;
  /** What the last plan made, one for each rate and period. Empty without a `moveCost`. */
  previous: Lot[];
  productNamed(name: string): number;
  rateNamed(machine: string, product: string): Rate | undefined;
}

/** Missing safety stock costs this many times its holding, unless the data say otherwise. */
const safetyFactor = 10;

export function plantOf(data: PlantData): Plant {
  const { periods } = data;
  const horizon = new Horizon(data);
  const [productNamed, machineNamed] = [indexBy(data.products, 'product'), indexBy(data.machines, 'machine')];
  const products = data.products.map((row) => productOf(row, periods));
  for (const { product, component, quantity } of data.components.filter((row) => row.quantity > 0)) {
    products[productNamed(product)].components.push({ product: productNamed(component), quantity });
    products[productNamed(component)].assemblies.push({ product: productNamed(product), quantity });
  }
  const withinHorizon = <Row extends PlantData['receipts'][number]>(rows: Row[]) =>
    rows
      .map((row) => {
        const period = Math.max(0, horizon.periodOf(row.period));
        return { product: productNamed(row.product), period, quantity: row.quantity, row };
      })
      .filter(({ period }) => period < periods);
  const orders = withinHorizon(data.demand);
  for (const { product, period, quantity } of orders) products[product].demand[period] += quantity;
  for (const { product, period, quantity } of withinHorizon(data.receipts))
    products[product].receipts[period] += quantity;
  for (const { product, age, quantity } of data.agedStock) {
    const { shelfLife, stale } = products[productNamed(product)];
    for (let period = Math.max(0, shelfLife - age); period < Math.min(periods, shelfLife); period++)
      stale[period] += quantity;
  }

  const ratesOn = data.machines.map((): Rate[] => []);
  const rates = data.rates.map(({ hoursPerUnit, unitCost, minimumLot, lotMultiple = 0, ...names }, index) => {
    const [machine, product] = [machineNamed(names.machine), productNamed(names.product)];
    const place = { index, setup: ratesOn[machine].length, machine, product };
    const rate = { ...place, hoursPerUnit, unitCost, lotMultiple, minimumLot: roundedUp(minimumLot, lotMultiple) };
    for (const own of [ratesOn[machine], products[product].rates]) own.push(rate);
    return rate;
  });
  const rateNamed = (machine: string, product: string): Rate | undefined =>
    products[productNamed(product)]?.rates.find((rate) => rate.machine === machineNamed(machine));
  const lotsIn = (rows: PlantData['frozen']): Lot[] =>
    rows
      .flatMap(({ machine, product, quantity, period: when }) => {
        const [rate, period] = [rateNamed(machine, product), horizon.periodOf(when)];
        return rate && period >= 0 && period < periods ? { rate, period, quantity } : [];
      })
      .sort((one, other) => one.period - other.period);

  const frozenOn = groupBy(lotsIn(data.frozen), ({ rate }) => rate.machine);
  const changeoversOn = changeoversOf(data);
  const machines = data.machines.map(({ machine: name, hours = 0, setUpFor, overtimeHours, overtimeCost }, machine) => {
    const shifts = data.shifts.filter((row) => row.machine === name);
    const workingTime = shifts.length > 0 ? horizon.workingTime(shifts) : undefined;
    const frozen = frozenOn.get(machine) ?? [];
    return {
      name,
      hours: workingTime?.map((times) => sum(times.map(([from, to]) => to - from))) ?? Array(periods).fill(hours),
      workingTime,
      overtimeHours,
      overtimeCost,
      rates: ratesOn[machine],
      setUpFor: setUpFor === undefined ? undefined : rateNamed(name, setUpFor),
      changeovers: changeoversOn(name),
      frozen,
      firstOpenPeriod: Math.min(periods, Math.max(data.frozenPeriods, frozen.at(-1)?.period ?? 0)),
    };
  });
  for (const { machine, period: when, hours } of data.availability) {
    const period = horizon.periodOf(when);
    if (period >= 0 && period < periods) machines[machineNamed(machine)].hours[period] = hours;
  }
  return {
    periods,
    horizon,
    products,
    machines,
    rates,
    assembliesFirst: assembliesFirst(data).map(productNamed),
    orders,
    moveCost: data.moveCost,
    previous: data.moveCost > 0 ? addedUp(lotsIn(data.previous)) : [],
    productNamed,
    rateNamed,
  };
}

function productOf(row: PlantData['products'][number], periods: number): Product {
  const [demand, receipts, stale] = zeros(3, periods);
  receipts[0] = row.openingStock;
  return {
    name: row.product,
    holdingCost: row.holdingCost,
    backlogCost: row.backlogCost,
    openingStock: row.openingStock,
    safetyStock: row.safetyStock,
    safetyCost: row.safetyCost ?? safetyFactor * row.holdingCost,
    leadTime: row.leadTime,
    shelfLife: row.shelfLife ?? Infinity,
    stale,
    wasteCost: row.wasteCost,
    purchaseCost: row.purchaseCost,
    demand,
    receipts,
    components: [],
    assemblies: [],
    rates: [],
  };
}

/** One lot for each rate and period in which something is made. */
export function addedUp(lots: Lot[]): Lot[] {
  return [...groupBy(lots, ({ rate, period }) => `${rate.index} ${period}`).values()]
    .map((alike) => ({ ...alike[0], quantity: sum(alike.map(({ quantity }) => quantity)) }))
    .filter(({ quantity }) => quantity > 0);
}

/** To whole batches, where there are batches. */
export function roundedUp(quantity: number, lotMultiple: number): number {
  return lotMultiple > 0 ? lotMultiple * Math.ceil(quantity / lotMultiple - tolerance.rounding) + 0 : quantity;
}

export function roundedDown(quantity: number, lotMultiple: number): number {
  return 0 - roundedUp(-quantity, lotMultiple);
}
