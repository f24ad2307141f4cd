import { exceeds } from '../../../planning/checks.ts';
import { demandTable } from '../../../planning/common-tables.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { formatAmount, listed } from '../../../support/words.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods to plan'),
    lotsPerPeriod: field.count('Most lots that a machine runs in one period', 1, 100),
    warehouseCapacity: optional(field.amount('Most units in stock, over all products; no limit if left out')),
  },
  tables: {
    products: {
      about: 'What is made',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        holdingCost: field.amount('Cost of a unit in stock at the end of a period'),
        backlogCost: field.amount('Cost of a unit still owed at the end of a period'),
        openingStock: withDefault(field.amount('Units in stock at the start'), 0),
        openingBacklog: withDefault(field.amount('Units owed at the start'), 0),
      },
    },
    machines: {
      about: 'The production lines',
      key: ['machine'],
      columns: {
        machine: field.name('Name of the machine'),
        hours: field.amount('Hours per period, for production and changeovers'),
      },
    },
    availability: {
      about: "Periods in which a machine's hours differ from the usual",
      key: ['machine', 'period'],
      optional: true,
      columns: {
        machine: field.nameIn('machines', 'The machine'),
        period: field.period('The period, from 1'),
        hours: field.amount('Hours in that period'),
      },
    },
    rates: {
      about: 'Which machine can make which product',
      key: ['machine', 'product'],
      columns: {
        machine: field.nameIn('machines', 'The machine'),
        product: field.nameIn('products', 'A product that it can make'),
        hoursPerUnit: field.positive('Hours to make one unit'),
        unitCost: withDefault(field.amount('Cost of making one unit here'), 0),
        minimumLot: withDefault(field.amount('Fewest units after a changeover, made in the same period'), 0),
      },
    },
    changeovers: {
      about: "One row for each ordered pair of a machine's products",
      key: ['machine', 'from', 'to'],
      sparse: true,
      optional: true,
      columns: {
        machine: field.nameIn('machines', 'The machine'),
        from: field.nameIn('products', 'The product before'),
        to: field.nameIn('products', 'The product after'),
        hours: field.amount('Hours lost'),
        cost: field.amount('Cost of the changeover'),
      },
    },
    demand: demandTable,
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    lots: {
      about: 'What each machine makes, in production order',
      optional: true,
      columns: {
        machine: field.nameIn('machines', 'The machine'),
        period: field.period('The period, from 1'),
        product: field.nameIn('products', 'The product'),
        quantity: field.number('Units'),
      },
    },
  },
} satisfies Schema;

export type PlantData = DataOf<typeof instanceSchema>;
export type LinesPlan = DataOf<typeof planSchema>;

/** A machine with a thousand products and no changeovers lacks a million. */
const mostFaults = 100;

export function plantFaults(data: PlantData): Fault[] {
  const faults: Fault[] = [];
  const rates = groupBy(data.rates, ({ machine }) => machine);
  const given = new Set(data.changeovers.map(({ machine, from, to }) => [machine, from, to].join('\0')));
  data.machines.forEach(({ machine }, row) => {
    const products = (rates.get(machine) ?? []).map(({ product }) => product);
    if (products.length === 0)
      faults.push({ table: 'machines', row, message: `"${machine}" has no product in table rates` });
    for (const from of products) {
      if (faults.length >= mostFaults) return;
      const missing = products.filter((to) => from !== to && !given.has([machine, from, to].join('\0')));
      const message = `machine "${machine}" lacks the changeover from "${from}" to ${listed(missing.map((to) => `"${to}"`))}`;
      if (missing.length > 0) faults.push({ table: 'changeovers', message });
    }
  });
  const capable = new Set(data.rates.map(({ machine, product }) => [machine, product].join('\0')));
  data.changeovers.forEach(({ machine, from, to, hours, cost }, row) => {
    const foreign = [from, to].find((product) => !capable.has([machine, product].join('\0')));
    if (foreign)
      faults.push({ table: 'changeovers', row, message: `machine "${machine}" has no rate for "${foreign}"` });
    else if (from === to && hours + cost > 0) {
      faults.push({
        table: 'changeovers',
        row,
        message: `staying on "${from}" is no changeover, so it takes 0 hours and costs 0`,
      });
    }
  });
  return faults;
}

/** A minimum lot is made within one period, so a longer one keeps its product off the machine. */
export function lotRemarks({ machines, availability, rates }: PlantData): string[] {
  const longest = new Map(machines.map(({ machine, hours }) => [machine, hours]));
  for (const { machine, hours } of availability) longest.set(machine, Math.max(hours, longest.get(machine) ?? 0));
  const tooLong = rates.flatMap(({ machine, product, minimumLot, hoursPerUnit }) => {
    const [hours, most] = [minimumLot * hoursPerUnit, longest.get(machine) ?? 0];
    const figures = `${formatAmount(hours)} hours of ${formatAmount(most)}`;
    return most > 0 && exceeds(hours, most) ? [`"${product}" on machine "${machine}" (${figures})`] : [];
  });
  return tooLong.length > 0 ? [`A minimum lot fits no period, and is never made: ${listed(tooLong, 4)}.`] : [];
}
