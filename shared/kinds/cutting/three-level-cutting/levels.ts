import { type ModelBuilder, scaled, type Tags, type Term, terms } from '../../../model/builder.ts';
import { addStockBalance, type StockBalance } from '../../../planning/stock/stock-balance.ts';
import { range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { type Plant, remaining } from './plant.ts';
import { holdingCosts, warehouseCosts } from './rates.ts';

/** What some patterns of one holder do in one period, in terms of a model's columns. */
export interface Usage {
  holder: number;
  period: number;
  /** The objects cut or the trips made. */
  uses: Term[];
  /** The patterns set up; none on a truck. */
  setups: Term[];
  /** By item: the parts cut, or the places for a product. */
  yields: Term[][];
}

/** A binary, under a key that stays the same when the model is built over other patterns. */
export interface Setup {
  /** What is set up, then " in " and the period. */
  key: string;
  column: number;
  /** 1 for objects and suppliers, 2 for patterns, 3 for products. */
  level: number;
  period: number;
  /** The products that it is for. */
  products: number[];
}

export interface Lot {
  setup: number;
  quantity: number;
}

/** Columns by item and period. */
export interface Levels {
  setups: Setup[];
  objectLots: Lot[][];
  /** By row of `prices`. */
  purchases: Lot[][];
  lots: Lot[][];
  shipments: number[][];
  partStock: StockBalance[];
  /** By product: in the plant, and in the warehouse if there is one. */
  productStock: StockBalance[][];
  /** The rows in which shipments take their places. */
  placeRows: number[][];
}

export const setupKey = (what: 'object' | 'supplier' | 'product', row: number, period: number): string =>
  `${what} ${row} in ${period}`;

/** The model of Melega et al. around the cutting and loading, which its callers each describe in their own way. */
export function addLevels(builder: ModelBuilder, plant: Plant, usages: Usage[], overtimeCost?: number): Levels {
  const { periods, objects, products, rates, holders, bill, due } = plant;
  const [cutting, loading] = [false, true].map((isVehicle) =>
    range(periods).map((period) =>
      usages.filter((usage) => usage.period === period && holders[usage.holder].isVehicle === isVehicle),
    ),
  );
  const setups: Setup[] = [];
  // Some optimal plan cuts no object that holds only surplus, and gets none that it does not cut.
  const mostObjects = range(periods).map((period) => sum(holders[0].wanted.map((units) => Math.ceil(units[period]))));

  const limitHours = (taken: Term[], available: number, period: number): void => {
    const overtime = overtimeCost === undefined ? [] : [builder.continuous({ cost: overtimeCost })];
    builder.atMost([...taken, ...terms(overtime, -1)], available, { period });
  };
  const site = { builder, plant, setups, limitHours };

  const objectLots = addLots(site, 'object', () => mostObjects);
  const purchases = addPurchases(site, mostObjects);
  objects.forEach(({ object: name }, object) => {
    const sources = [objectLots[object], ...purchases.filter((_, row) => plant.prices[row].object === name)];
    const flow = (period: number): Term[] => [
      ...terms(sources.map((lots) => lots[period].quantity)),
      ...cutting[period].flatMap(({ holder, uses }) => (holder === object ? scaled(uses, -1) : [])),
    ];
    addStockBalance(builder, { periods, tags: { object }, holdingCost: holdingCosts(rates.objects[object]), flow });
  });

  plant.capacities.forEach(({ cuttingHours }, period) => {
    const hours = cutting[period].flatMap(({ holder, uses, setups: patterns }) => [
      ...scaled(uses, rates.objects[holder][period].hoursPerCut),
      ...scaled(patterns, rates.objects[holder][period].patternHours),
    ]);
    limitHours(hours, cuttingHours, period);
  });

  const lots = addLots(site, 'product', (product) => remaining(due[product]));
  const partStock = rates.parts.map(holdingCosts).map((holdingCost, part) => {
    const flow = (period: number): Term[] => [
      ...cutting[period].flatMap(({ yields }) => yields[part]),
      ...bill[part].map((count, product): Term => [-count, lots[product][period].quantity]),
    ];
    return addStockBalance(builder, { periods, tags: { part }, holdingCost, flow });
  });

  const shipments = products.map(() =>
    plant.vehicles.length > 0 ? range(periods).map(() => builder.continuous({ name: 'ship' })) : [],
  );
  const placeRows = shipments.map((columns, product) =>
    columns.map((shipped, period) =>
      builder.atLeast([...loading[period].flatMap(({ yields }) => yields[product]), [-1, shipped]], 0, {
        product,
        period,
      }),
    ),
  );
  const productStock = rates.products.map((own, product) => {
    const made = (period: number): Term[] => [[1, lots[product][period].quantity]];
    const shipped = (period: number, sign = 1): Term[] => [[sign, shipments[product][period]]];
    // Nothing is assembled beyond the demand.
    const limits = (period: number): { upper?: number } => (period === periods - 1 ? { upper: 0 } : {});
    const stocked = { periods, tags: { product }, limits, holdingCost: holdingCosts(own) };
    if (plant.vehicles.length === 0) return [addStockBalance(builder, { ...stocked, due: due[product], flow: made })];
    return [
      addStockBalance(builder, { ...stocked, flow: (period) => [...made(period), ...shipped(period, -1)] }),
      addStockBalance(builder, { ...stocked, holdingCost: warehouseCosts(own), due: due[product], flow: shipped }),
    ];
  });
  return { setups, objectLots, purchases, lots, shipments, partStock, productStock, placeRows };
}

/** No quantity without its setup. The search finds these rows by their tag, and turns them into bounds. */
export function addForcing(builder: ModelBuilder, { setup, quantity }: Lot, most: number, tags: Tags): void {
  builder.atMost([...terms([quantity]), [-most, setup]], 0, { ...tags, forcing: 1 });
}

interface Site {
  builder: ModelBuilder;
  plant: Plant;
  setups: Setup[];
  limitHours(taken: Term[], available: number, period: number): void;
}

/** Capacitated lot sizing with setup times, of the objects or of the products. */
function addLots(
  { builder, plant, setups, limitHours }: Site,
  what: 'object' | 'product',
  mostWanted: (row: number) => number[],
): Lot[][] {
  const isObject = what === 'object';
  const items = isObject ? plant.rates.objects : plant.rates.products;
  const hours = plant.capacities.map((row) => (isObject ? row.objectHours : row.assemblyHours));
  const lots = items.map((own, row) =>
    mostWanted(row).map((wanted, period) => {
      const { setupCost, unitCost, setupHours, hoursPerUnit } = own[period];
      const tags: Tags = { [what]: row, period };
      const inTime = hoursPerUnit > 0 ? Math.max(0, hours[period] - setupHours) / hoursPerUnit : Infinity;
      const setup = builder.binary({ name: 'setup', cost: setupCost, tags });
      const quantity = builder.continuous({ name: 'make', cost: unitCost, tags });
      addForcing(builder, { setup, quantity }, Math.min(wanted, inTime), tags);
      const key = setupKey(what, row, period);
      setups.push({ key, column: setup, level: isObject ? 1 : 3, period, products: isObject ? [] : [row] });
      return { setup, quantity };
    }),
  );
  hours.forEach((available, period) => {
    const taken = items.flatMap((own, row): Term[] => [
      [own[period].setupHours, lots[row][period].setup],
      [own[period].hoursPerUnit, lots[row][period].quantity],
    ]);
    limitHours(taken, available, period);
  });
  return lots;
}

function addPurchases({ builder, plant, setups }: Site, mostObjects: number[]): Lot[][] {
  const orders = plant.suppliers.map(({ orderCost }, supplier) =>
    range(plant.periods).map((period) => {
      const column = builder.binary({ name: 'order', cost: orderCost, tags: { supplier, period } });
      setups.push({ key: setupKey('supplier', supplier, period), column, level: 1, period, products: [] });
      return column;
    }),
  );
  const supplierNamed = indexBy(plant.suppliers, 'supplier');
  return plant.prices.map(({ supplier, price }) =>
    orders[supplierNamed(supplier)].map((setup, period) => {
      const quantity = builder.continuous({ name: 'buy', cost: price, tags: { period } });
      addForcing(builder, { setup, quantity }, mostObjects[period], { period });
      return { setup, quantity };
    }),
  );
}
