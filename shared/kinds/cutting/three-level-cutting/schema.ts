import { exceptionsTable } from '../../../planning/by-period.ts';
import { billsTable, demandTable, lotColumns } from '../../../planning/common-tables.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { formatAmount, numbered } from '../../../support/words.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const period = lotColumns.period;
const object = field.nameIn('objects', 'The object');
const units = field.amount('Units');
const holdingCost = field.amount('Cost of a unit in stock at the end of a period');

const lotSizing = {
  setupCost: field.amount('Cost of making any in a period'),
  unitCost: withDefault(field.amount('Cost of making one'), 0),
  holdingCost,
  setupHours: withDefault(field.amount('Hours lost in a period in which any is made'), 0),
  hoursPerUnit: field.amount('Hours to make one'),
};

const cutting = {
  patternCost: field.amount('Cost of setting up a cutting pattern, in each period in which it is used'),
  cutCost: field.amount('Cost of cutting one'),
  patternHours: withDefault(field.amount('Hours to set up a pattern'), 0),
  hoursPerCut: field.amount('Hours to cut one'),
};

export const instanceSchema = {
  scalars: { periods: field.periods('Number of periods to plan') },
  tables: {
    capacities: {
      about: 'The hours of each level, in every period',
      key: ['period'],
      columns: {
        period,
        objectHours: field.amount('Hours for making objects'),
        cuttingHours: field.amount('Hours for cutting'),
        assemblyHours: field.amount('Hours for assembling products'),
      },
    },
    objects: {
      about: 'The bars, reels or boards that are made or bought, and then cut',
      key: ['object'],
      columns: {
        object: field.name('Name of the object'),
        length: field.positive('Usable length'),
        ...lotSizing,
        ...cutting,
      },
    },
    parts: {
      about: 'The pieces that are cut from objects',
      key: ['part'],
      columns: { part: field.name('Name of the part'), length: field.positive('Its length'), holdingCost },
    },
    products: {
      about: 'What is assembled from parts',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        ...lotSizing,
        weight: optional(field.positive('Weight of one; needed if there are vehicles')),
        volume: optional(field.positive('Volume of one; needed if there are vehicles')),
        warehouseHoldingCost: optional(field.amount('Holding cost in the warehouse; holdingCost if left out')),
      },
    },
    bills: billsTable,
    demand: demandTable,
    objectPeriods: exceptionsTable('object', 'objects', { ...lotSizing, ...cutting }),
    partPeriods: exceptionsTable('part', 'parts', { holdingCost }),
    productPeriods: exceptionsTable('product', 'products', lotSizing),
    suppliers: {
      about: 'Who sells objects',
      key: ['supplier'],
      optional: true,
      columns: {
        supplier: field.name('Name of the supplier'),
        orderCost: field.amount('Cost of buying anything from it in a period'),
      },
    },
    prices: {
      about: 'Which supplier sells which object',
      key: ['supplier', 'object'],
      optional: true,
      columns: { supplier: field.nameIn('suppliers', 'The supplier'), object, price: field.amount('Price of one') },
    },
    vehicles: {
      about: 'The types of truck. With any, demand is due at a warehouse',
      key: ['vehicle'],
      optional: true,
      columns: {
        vehicle: field.name('Name of the type'),
        tripCost: field.amount('Cost of a trip to the warehouse, however full'),
        weight: field.positive('Most weight on a trip'),
        volume: field.positive('Most volume on a trip'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    objectLots: { about: 'The objects that are made', optional: true, columns: { period, object, quantity: units } },
    purchases: {
      about: 'The objects that are bought',
      optional: true,
      columns: { period, supplier: field.nameIn('suppliers', 'The supplier'), object, quantity: units },
    },
    patterns: {
      about: 'The ways in which objects are cut; each row is one setup',
      key: ['pattern'],
      optional: true,
      columns: { pattern: field.name('Name of the pattern'), period, object, quantity: field.count('Objects cut') },
    },
    cuts: {
      about: 'The parts in each pattern',
      optional: true,
      columns: {
        pattern: field.name('The pattern'),
        part: field.nameIn('parts', 'The part'),
        count: field.count('How many from each object'),
      },
    },
    lots: { about: 'What is assembled', optional: true, columns: { ...lotColumns, quantity: units } },
    cargoes: {
      about: 'The ways in which trucks are loaded',
      key: ['cargo'],
      optional: true,
      columns: {
        cargo: field.name('Name of the cargo'),
        period,
        vehicle: field.nameIn('vehicles', 'The type of truck'),
        trips: field.count('Trips with this cargo'),
      },
    },
    loads: {
      about: 'The places for products in each cargo',
      optional: true,
      columns: {
        cargo: field.name('The cargo'),
        product: lotColumns.product,
        count: field.count('Places on each trip; some may stay empty'),
      },
    },
    shipments: { about: 'What goes to the warehouse', optional: true, columns: { ...lotColumns, quantity: units } },
  },
} satisfies Schema;

export type PlantData = DataOf<typeof instanceSchema>;
export type PlantPlan = DataOf<typeof planSchema>;

/** Beyond these, a solver's tolerances are worth whole parts, and let a lot through without its setup. */
const [mostInOne, mostUnits] = [100_000, 1e9];
const tooOften = (): string => `more than ${formatAmount(mostInOne)} times`;

export function plantFaults(data: PlantData): Fault[] {
  const { periods, capacities, objects, parts, products, vehicles } = data;
  const faults = demandFaults(data);
  const listed = new Set(capacities.map((row) => row.period));
  const missing = range(periods + 1).filter((number) => number > 0 && !listed.has(number));
  if (missing.length > 0) faults.push({ table: 'capacities', message: `no row for ${numbered('period', missing)}` });
  parts.forEach(({ part, length }, row) => {
    if (objects.every((whole) => whole.length < length))
      faults.push({ table: 'parts', row, column: 'length', message: `"${part}" is longer than every object` });
    if (objects.some((whole) => whole.length > mostInOne * length))
      faults.push({ table: 'parts', row, column: 'length', message: `"${part}" fits ${tooOften()} in an object` });
  });
  if (vehicles.length === 0) return faults;
  products.forEach(({ product, weight, volume }, row) => {
    if (weight === undefined || volume === undefined)
      faults.push({ table: 'products', row, message: `"${product}" needs a weight and a volume to go by truck` });
    else if (vehicles.every((truck) => truck.weight < weight || truck.volume < volume))
      faults.push({ table: 'products', row, message: `"${product}" fits in no vehicle` });
    else if (vehicles.some((truck) => Math.min(truck.weight / weight, truck.volume / volume) > mostInOne))
      faults.push({ table: 'products', row, message: `"${product}" fits ${tooOften()} in a vehicle` });
  });
  return faults;
}

function demandFaults({ bills, demand }: PlantData): Fault[] {
  const billOf = groupBy(bills, ({ product }) => product);
  const partsIn = (product: string): number => sum((billOf.get(product) ?? []).map(({ quantity }) => quantity));
  const units = sum(demand.map(({ product, quantity }) => quantity * Math.max(1, partsIn(product))));
  if (units <= mostUnits) return [];
  return [{ table: 'demand', message: `this takes more than ${formatAmount(mostUnits)} parts or products in all` }];
}
