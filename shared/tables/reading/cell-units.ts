import type { Fields, Schema } from '../schema.ts';
import { settingsSheet } from '../sheet.ts';
import { fitUnit, isUnit } from '../units/fit.ts';
import { type ColumnMeasure, measureOf } from '../units/measure.ts';
import type { Entry } from './layout.ts';
import type { Located } from './locate.ts';
import { inchesIn } from './numbers.ts';
import { cellAt, placeOf, type Source, type UnitLabel } from './saved-sheet.ts';

const withUnit = /^([€$£]|[A-Z]{3}\s)?\s*(-?\d(?:[\d.,'\s]*\d)?)\s*([^\d\s.,'"-].*)?$/;
const longestCell = 40;

/** A cell such as $410 or 30 min becomes a number under a label of its own, as if its heading had said so. */
export function liftCellUnits(located: Located, schema: Schema): void {
  const inTable = (table: string, fields: Fields, entries: Entry[]): void => {
    for (const [column, field] of Object.entries(fields)) {
      const measure = measureOf(table, column, field);
      if (measure)
        liftColumn(
          entries.filter((entry) => entry[column]),
          column,
          measure,
        );
    }
  };
  inTable(settingsSheet, schema.scalars, [located.settings]);
  for (const [name, entries] of Object.entries(located.tables)) inTable(name, schema.tables[name].columns, entries);
}

function liftColumn(entries: Entry[], column: string, measure: ColumnMeasure): void {
  const filled = entries.flatMap((entry) => {
    const cell = cellAt(entry[column]);
    return cell && !cell.defect && /[1-9€$£%a-z]/i.test(cell.text) ? [{ entry, ...partsOf(cell.text.trim()) }] : [];
  });
  // Beside "2.4 m", a bare 1200 could be in anything.
  const isFree = /^(length|quantity|part)/.test(measure);
  if (isFree && filled.some(({ entry, unit }) => !unit && !entry[column].label)) return;
  const labels = new Map<string, UnitLabel>();
  for (const { entry, number, unit } of filled) {
    const source = entry[column];
    const whole = unit && unitUnder(source, unit, measure);
    if (!number || !whole) continue;
    const label =
      whole === source.label?.unit
        ? source.label
        : (labels.get(whole) ?? { unit: whole, place: placeOf(source), isInCells: true });
    labels.set(whole, label);
    entry[column] = {
      ...source,
      label,
      row: { ...source.row, cells: Object.assign([], { [source.column]: { text: number } }) },
    };
  }
}

function partsOf(text: string): { number?: string; unit?: string } {
  const [, before = '', number, after = ''] = (text.length <= longestCell && withUnit.exec(text)) || [];
  const unit = `${before} ${after}`.trim();
  return unit && isUnit(unit) && !inchesIn(text) ? { number, unit } : {};
}

/** The heading may add to a cell's unit, as "per kg" does, or repeat it. Undefined if they disagree. */
function unitUnder({ label }: Source, own: string, measure: ColumnMeasure): string | undefined {
  if (!label) return own;
  const [inHeading, inCell] = [label.unit, own].map((text) => fitUnit(text, measure));
  if (!inHeading || inCell?.multiple !== 1) return undefined;
  const isRepeated = inCell.units.every(({ unit }) => inHeading.units.some((other) => other.unit.name === unit.name));
  if (isRepeated) return label.unit;
  return inHeading.units.some(({ power }) => power > 0) ? undefined : `${own} ${label.unit}`;
}
