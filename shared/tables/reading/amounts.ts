import type { Field } from '../fields.ts';
import { type Data, type Fields, type Row, rowsOf, type Schema } from '../schema.ts';
import { settingsSheet } from '../sheet.ts';
import { type Fit, fitUnit } from '../units/fit.ts';
import { type ColumnMeasure, measureOf } from '../units/measure.ts';
import type { Entry } from './layout.ts';
import type { Located } from './locate.ts';
import { inchesIn } from './numbers.ts';
import { placeOf, type Source, type UnitLabel } from './saved-sheet.ts';

/** The values of one column that stand under one unit, or under none. */
export interface Stretch {
  table: string;
  column: string;
  field: Field;
  label?: UnitLabel;
  cells: { row: Row; source: Source }[];
}

/** A stretch whose measure is known. Without a label it has no `fit`. */
export interface Amounts extends Stretch {
  measure: ColumnMeasure;
  place: string;
  fit?: Fit;
}

export function stretchesOf(located: Located, schema: Schema, data: Data): Stretch[] {
  const inTable = (table: string, fields: Fields, entries: Entry[], rows: Row[]): Stretch[] =>
    Object.entries(fields).flatMap(([column, field]) => {
      if (field.type === 'name') return [];
      const isLength = measureOf(table, column, field) === 'length';
      const byLabel = new Map<UnitLabel | undefined, Stretch>();
      let marked: UnitLabel | undefined;
      entries.forEach(({ [column]: source }, position) => {
        const row = rows[position];
        const value = row[column];
        if (value === undefined) return;
        const tape = isLength && typeof value === 'string' ? inchesIn(value) : undefined;
        if (tape) row[column] = tape.inches;
        if (tape?.isMarked) marked ??= { unit: 'in', place: placeOf(source) };
        const label = tape?.isMarked ? marked : source.label;
        const stretch = byLabel.get(label) ?? { table, column, field, label, cells: [] };
        byLabel.set(label, stretch);
        stretch.cells.push({ row, source });
      });
      return [...byLabel.values()];
    });
  return [
    ...inTable(settingsSheet, schema.scalars, [located.settings], [data as Row]),
    ...Object.entries(located.tables).flatMap(([name, entries]) =>
      inTable(name, schema.tables[name].columns, entries, rowsOf(data, name)),
    ),
  ];
}

const wordsFor: Record<string, string> = {
  'hours/quantity': 'hours per unit',
  'hours/periods': 'hours',
  'days/periods': 'days',
  'quantity/periods': 'units of a product',
  'money/quantity/periods': 'money per unit and period',
  share: 'a share from 0 to 1',
  count: 'a count',
  part: 'a quantity',
  length: 'a length',
};

/** Fits each label to its column, and reports those that do not fit. */
export function amountsOf(stretches: Stretch[], { faults, assumptions }: Located): Amounts[] {
  return stretches.flatMap((stretch): Amounts[] => {
    const { table, column, field, label, cells } = stretch;
    const measure = measureOf(table, column, field);
    const [{ source }] = cells;
    if (!label)
      return measure
        ? [
            {
              ...stretch,
              measure,
              place: table === settingsSheet ? placeOf(source) : `${source.sheet.label}, column ${column}`,
            },
          ]
        : [];
    const { unit, place } = label;
    if (!measure) {
      if (field.type === 'number')
        assumptions.push(`${place}: "${unit}" converts nothing; the numbers are taken as they are`);
      return [];
    }
    const fit = fitUnit(unit, measure);
    if (!fit) {
      const wanted =
        wordsFor[measure] ??
        measure
          .replaceAll('/', ' per ')
          .replace('quantity', 'unit')
          .replace(/(?<=per \w+)s$/, '');
      faults.push({
        place,
        message: `"${unit}" cannot be converted: ${column} is ${measure.startsWith('hours') || measure.startsWith('days') ? 'in ' : ''}${wanted}`,
      });
      return [];
    }
    if (fit.unknown.length > 0)
      assumptions.push(`${place}: "${fit.unknown.join(' ')}" is not a known unit, and converts nothing`);
    return [{ ...stretch, measure, place, fit }];
  });
}
