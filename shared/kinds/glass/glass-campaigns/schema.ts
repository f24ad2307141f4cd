import { periodDays } from '../../../planning/calendar.ts';
import { demandTable, lotColumns } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, measuredIn, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const family = field.nameIn('families', 'The family');

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods to plan'),
    daysPerPeriod: withDefault(field.positive('Length of a period in days'), 30),
    openingFamily: optional(field.name('The family that the furnace is on at the start; any, if left out')),
  },
  tables: {
    families: {
      about: 'Glass of one colour and coating, whose products need no changeover between them',
      key: ['family'],
      columns: {
        family: field.name('Name of the family'),
        minimumDays: field.positive('Length of its shortest campaign'),
      },
    },
    products: {
      about: 'What the furnace makes',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        family,
        quality: withDefault(field.count('Its quality group; 1 is the best', 1), 1),
        size: withDefault(field.count('Its size group; 1 is the largest', 1), 1),
        rate: measuredIn(field.positive('Units made in a day'), 'quantity/days'),
        holdingCost: field.amount('Cost of a unit in stock at the end of a period'),
        backlogCost: field.amount('Cost of a unit owed at the end of a period'),
        openingStock: withDefault(field.amount('Units in stock at the start'), 0),
      },
    },
    changeovers: {
      about: 'The changeovers that are possible; a pair without a row is forbidden',
      key: ['from', 'to'],
      optional: true,
      columns: {
        from: field.nameIn('families', 'The family before'),
        to: field.nameIn('families', 'The family after'),
        days: field.amount('Days lost'),
        cost: field.amount('Cost of the changeover'),
      },
    },
    yields: {
      about: "Limits on the share of good and large glass in a family's output of a period",
      key: ['family', 'quality', 'size'],
      optional: true,
      columns: {
        family,
        quality: field.count('Counts this quality group and the better ones', 1),
        size: field.count('Counts this size group and the larger ones', 1),
        share: field.amount('The most that those products can be of the units made, from 0 to 1'),
      },
    },
    demand: demandTable,
    calendar: {
      about: 'Periods whose length differs from the usual',
      key: ['period'],
      optional: true,
      columns: {
        period: field.period('The period, from 1'),
        days: field.positive('Its length in days'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    campaigns: {
      about: 'In production order; the days between two campaigns are their changeover',
      columns: {
        family,
        start: field.number('Days from the start of period 1'),
        end: field.number('Days from the start of period 1'),
      },
    },
    lots: { about: 'What the campaigns make in each period', optional: true, columns: lotColumns },
  },
} satisfies Schema;

export type GlassData = DataOf<typeof instanceSchema>;
export type GlassPlan = DataOf<typeof planSchema>;

/** The search's LP grows with the square of the horizon. */
const mostPeriods = 120;
/** With more, a solver's tolerances let campaigns through that were never paid for. */
const mostCampaignsInPeriod = 1000;
const mostDaysInPeriod = 10_000;

function scaleFaults(data: GlassData): Fault[] {
  const above = (most: number, found: number, place: Omit<Fault, 'message'>): Fault[] =>
    found > most ? [{ ...place, message: `expected at most ${most}, found ${found}` }] : [];
  const faults = [
    ...above(mostPeriods, data.periods, { column: 'periods' }),
    ...above(mostDaysInPeriod, data.daysPerPeriod, { column: 'daysPerPeriod' }),
    ...data.calendar.flatMap(({ days }, row) =>
      above(mostDaysInPeriod, days, { table: 'calendar', row, column: 'days' }),
    ),
  ];
  if (faults.length > 0) return faults;
  const least = Math.max(...periodDays(data)) / mostCampaignsInPeriod;
  const message = `expected at least ${least}, since a period may hold at most ${mostCampaignsInPeriod} campaigns`;
  return data.families.flatMap(({ minimumDays }, row) =>
    minimumDays < least ? [{ table: 'families', row, column: 'minimumDays', message }] : [],
  );
}

export function glassFaults(data: GlassData): Fault[] {
  const { openingFamily, families, products, changeovers, yields } = data;
  const faults = scaleFaults(data);
  if (openingFamily !== undefined && !families.some(({ family }) => family === openingFamily))
    faults.push({ column: 'openingFamily', message: `"${openingFamily}" is not in table families` });
  families.forEach(({ family }, row) => {
    if (!products.some((product) => product.family === family))
      faults.push({ table: 'families', row, message: `"${family}" has no product` });
  });
  const shortest = Math.min(...periodDays(data));
  changeovers.forEach(({ from, to, days, cost }, row) => {
    const fault = (message: string): void => void faults.push({ table: 'changeovers', row, message });
    if (from === to && days + cost > 0) fault(`staying on "${from}" is no changeover, so its row must hold 0`);
    else if (days >= shortest)
      fault(`it must take less than the shortest period, ${shortest} days; to forbid it, leave its row out`);
  });
  yields.forEach(({ family, quality, size, share }, row) => {
    const fault = (message: string): void => void faults.push({ table: 'yields', row, column: 'share', message });
    const own = products.filter((product) => product.family === family);
    if (share > 1) fault(`expected a share from 0 to 1, found ${share}`);
    if (share < 1 && own.length > 0 && own.every((product) => product.quality <= quality && product.size <= size))
      fault(`it counts every product of "${family}", so with a share below 1 that family can make nothing`);
  });
  return faults;
}
