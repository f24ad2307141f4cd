import { periodDays } from '../../../planning/calendar.ts';
import { changeoverFaults, changeoversTable, demandTable, lotColumns } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, measuredIn, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

/** Ten years of weeks. Some rows take time that grows with the square or the cube of the periods. */
const mostPeriods = 520;
/** Times are compared to the precision of their period, which must suit runs and changeovers of days. */
const [shortestPeriod, longestPeriod] = [0.1, 366];

export const instanceSchema = {
  scalars: {
    periods: field.count('Number of periods to plan', 1, mostPeriods),
    daysPerPeriod: withDefault(field.positive('Length of a period in days'), 30),
    terminalPeriods: withDefault(
      field.count('The last stock should cover the demand of so many later periods', 0, mostPeriods),
      0,
    ),
    terminalPenalty: withDefault(field.amount('Cost of a unit missing from that cover and the safety stock'), 0),
    safetyPenalty: field.amount('Cost of a unit below the safety stock at the end of a period; backlog counts too'),
    storageCapacity: optional(field.amount('Units that can be stored, with what is due at the end of the period')),
    storagePenalty: withDefault(field.amount('Cost of a unit above that capacity in a period'), 0),
  },
  tables: {
    substrates: {
      about: 'The melts that the furnace can hold',
      key: ['substrate'],
      columns: {
        substrate: field.name('Name of the substrate'),
        minimumRun: withDefault(field.amount('Least days of production between two changeovers'), 0),
        openingRun: optional(field.amount('Only for the substrate in the furnace at the start: days it has run')),
      },
    },
    products: {
      about: 'What is made from the substrates; changing among the products of one takes no time',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        substrate: field.nameIn('substrates', 'Its substrate'),
        coated: withDefault(field.flag('Whether it needs the coater'), false),
        rate: measuredIn(field.positive('Gross units made in a day'), 'quantity/days'),
        yield: withDefault(field.positive('The share of those that is good, up to 1'), 1),
        price: field.amount('Revenue from a unit of demand'),
        operatingCost: field.amount('Cost of making a good unit'),
        holdingCost: measuredIn(field.amount('Cost of a unit in stock for a day'), 'money/quantity/days'),
        safetyStock: withDefault(field.amount('Units that should be in stock at the end of each period'), 0),
        openingStock: withDefault(field.amount('Units in stock at the start'), 0),
        openingBacklog: withDefault(field.amount('Units owed at the start'), 0),
      },
    },
    changeovers: {
      ...changeoversTable,
      about: 'One row for each ordered pair of substrates',
      columns: {
        from: field.nameIn('substrates', 'The substrate before'),
        to: field.nameIn('substrates', 'The substrate after'),
        days: field.amount('Days lost'),
        cost: changeoversTable.columns.cost,
      },
    },
    demand: {
      ...demandTable,
      columns: {
        ...demandTable.columns,
        period: field.count('Due at the end of this period, from 1; the terminal periods follow the last', 1),
      },
    },
    prices: {
      about: "Periods in which a product's price or costs differ from the usual",
      key: ['product', 'period'],
      optional: true,
      columns: {
        product: lotColumns.product,
        period: lotColumns.period,
        price: optional(field.amount('Revenue from a unit due in that period')),
        operatingCost: optional(field.amount('Cost of making a good unit in that period')),
        holdingCost: optional(
          measuredIn(field.amount('Cost of a unit in stock for a day of that period'), 'money/quantity/days'),
        ),
      },
    },
    calendar: {
      about: 'Periods whose length differs from the usual',
      key: ['period'],
      optional: true,
      columns: { period: lotColumns.period, days: field.positive('Its length in days') },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    runs: {
      about: 'The substrates in furnace order; a run has a row in each of its periods, and changeovers fill the gaps',
      optional: true,
      columns: {
        period: lotColumns.period,
        substrate: field.nameIn('substrates', 'The substrate'),
        start: field.number('Days into the period at which it starts'),
        days: field.number('Days of production in that period'),
      },
    },
    lots: { about: 'Good units made in those days', optional: true, columns: lotColumns },
  },
} satisfies Schema;

export type GlassData = DataOf<typeof instanceSchema>;
export type GlassPlan = DataOf<typeof planSchema>;

export function glassFaults(data: GlassData): Fault[] {
  const { substrates, products, changeovers, demand } = data;
  const faults = changeoverFaults(
    substrates.map(({ substrate }) => substrate),
    changeovers.map((row) => ({ ...row, hours: row.days })),
  );
  const opening = substrates.find(({ openingRun }) => openingRun !== undefined);
  substrates.forEach(({ substrate, openingRun }, row) => {
    const table = 'substrates';
    if (!products.some((product) => product.substrate === substrate && !product.coated))
      faults.push({ table, row, message: `"${substrate}" needs a product that is not coated` });
    if (openingRun !== undefined && substrate !== opening?.substrate)
      faults.push({ table, row, column: 'openingRun', message: `the furnace already holds "${opening?.substrate}"` });
  });
  products.forEach((product, row) => {
    if (product.yield > 1)
      faults.push({ table: 'products', row, column: 'yield', message: `expected at most 1, found ${product.yield}` });
  });
  const lastDue = data.periods + data.terminalPeriods;
  demand.forEach(({ period }, row) => {
    const message = `${period} is past ${lastDue}, the last of the periods and terminalPeriods`;
    if (period > lastDue) faults.push({ table: 'demand', row, column: 'period', message });
  });
  const checkLength = (days: number, place: Omit<Fault, 'message'>): void => {
    const message = `expected ${shortestPeriod} to ${longestPeriod} days, found ${days}`;
    if (days < shortestPeriod || days > longestPeriod) faults.push({ ...place, message });
  };
  checkLength(data.daysPerPeriod, { column: 'daysPerPeriod' });
  for (const [row, { days }] of data.calendar.entries()) checkLength(days, { table: 'calendar', row, column: 'days' });
  const lengths = periodDays(data);
  const room = Math.max(...lengths.slice(1).map((days, before) => lengths[before] + days));
  changeovers.forEach(({ days }, row) => {
    const message = `a changeover must fit in two periods, which have ${room} days at most; use longer periods`;
    if (data.periods > 2 && days > room) faults.push({ table: 'changeovers', row, column: 'days', message });
  });
  if (data.storageCapacity !== undefined && data.storagePenalty === 0)
    faults.push({ column: 'storagePenalty', message: 'must be above 0, or storageCapacity would have no effect' });
  return faults;
}
