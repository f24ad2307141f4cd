import { exceptionsTable, extremeRows, rowsByPeriod } from '../../../planning/by-period.ts';
import { exceeds } from '../../../planning/checks.ts';
import { billsTable, demandTable, lotColumns } from '../../../planning/common-tables.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';
import { type LotsData, instanceSchema as lotsSchema, singleLevel } from '../../lot-sizing/capacitated-lots/index.ts';

const { product, hoursPerUnit, setupHours, setupCost, holdingCost, openingStock } = lotsSchema.tables.products.columns;
const unitCost = withDefault(field.amount('Cost of assembling a unit'), 0);
/** Patterns are generated while the file is read, which must stay quick. */
const mostPartsWithoutPatterns = 300;

const { period, hours } = lotsSchema.tables.availability.columns;

export const instanceSchema = {
  scalars: {
    ...lotsSchema.scalars,
    plateLength: field.positive('Length of a plate'),
    plateCost: field.amount('Cost of a plate'),
    wholePlates: withDefault(field.flag('Whether each pattern is cut a whole number of times'), false),
  },
  tables: {
    products: {
      about: 'What is assembled',
      key: ['product'],
      columns: {
        product,
        hoursPerUnit,
        setupHours,
        setupCost,
        holdingCost,
        openingStock,
        unitCost,
      },
    },
    availability: { ...lotsSchema.tables.availability, key: ['period'], columns: { period, hours } },
    productPeriods: exceptionsTable('product', 'products', { hoursPerUnit, setupHours, setupCost, unitCost }),
    demand: demandTable,
    parts: {
      about: 'What is cut from plates, in the period in which it is used',
      key: ['part'],
      columns: { part: field.name('Name of the part'), length: field.positive('Its length') },
    },
    bills: billsTable,
    patterns: {
      about: 'The ways in which a plate may be cut; without any, good ones are generated',
      optional: true,
      key: ['pattern', 'part'],
      columns: {
        pattern: field.name('Name of the pattern'),
        part: field.nameIn('parts', 'A part in it'),
        count: field.count('How many of that part', 1),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    lots: { about: 'What is assembled in each period', optional: true, columns: lotColumns },
    plates: {
      about: 'How many plates are cut with each pattern',
      optional: true,
      columns: {
        period: lotColumns.period,
        pattern: field.nameIn('patterns', 'The pattern'),
        plates: field.amount('Plates'),
      },
    },
  },
} satisfies Schema;

export type FactoryData = DataOf<typeof instanceSchema>;
export type FactoryPlan = DataOf<typeof planSchema>;

/** By product and period. */
export function ratesOf({ products, productPeriods, periods }: FactoryData): FactoryData['products'][] {
  return rowsByPeriod(products, 'product', productPeriods, periods);
}

/** The assembly alone is capacitated lot sizing. At the least of each rate it is a relaxation, and at the greatest safe. */
export function assemblyOf(data: FactoryData, pick = Math.min): LotsData {
  const { periods, hours, availability, demand } = data;
  return { periods, hours, products: extremeRows(ratesOf(data), pick), availability, demand, ...singleLevel() };
}

export function factoryFaults({ parts, patterns, bills, plateLength }: FactoryData): Fault[] {
  if (patterns.length === 0) {
    if (parts.length > mostPartsWithoutPatterns)
      return [
        { table: 'patterns', message: `with more than ${mostPartsWithoutPatterns} parts, patterns must be given` },
      ];
    return parts.flatMap(({ part, length }, row) =>
      exceeds(length, plateLength)
        ? { table: 'parts', row, column: 'length', message: `"${part}" is longer than a plate` }
        : [],
    );
  }
  const lengths = new Map(parts.map(({ part, length }) => [part, length]));
  const cut = new Set(patterns.map(({ part }) => part));
  const tooLong = [...groupBy(patterns, ({ pattern }) => pattern)].flatMap(([pattern, rows]): Fault[] => {
    const length = sum(rows.map(({ part, count }) => count * (lengths.get(part) ?? 0)));
    return exceeds(length, plateLength)
      ? [{ table: 'patterns', message: `"${pattern}" is ${length} long, and a plate only ${plateLength}` }]
      : [];
  });
  const uncut = bills.flatMap(({ part }, row): Fault[] =>
    cut.has(part) ? [] : [{ table: 'bills', row, message: `no pattern holds "${part}"` }],
  );
  return [...tooLong, ...uncut];
}
