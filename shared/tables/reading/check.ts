import { type Fault, InputError } from '../../support/errors.ts';
import type { Data, Schema } from '../schema.ts';
import { settingsSheet } from '../sheet.ts';
import { liftCellUnits } from './cell-units.ts';
import { convertUnits } from './conversions.ts';
import type { Located } from './locate.ts';
import { matchLookalikes } from './lookalikes.ts';
import { placeOf, placeOfRow } from './saved-sheet.ts';
import { valuesOf } from './values.ts';

/** Hands the sheets' values to `check`, and raises its faults with those of the layout, by sheet, row and column. */
export function checkSheets<Checked>(located: Located, schema: Schema, check: (data: Data) => Checked): Checked {
  liftCellUnits(located, schema);
  const { data, faults: cellFaults } = valuesOf(located, schema);
  convertUnits(located, schema, data);
  matchLookalikes(data, schema, located);
  const faults = [...located.faults, ...cellFaults];
  try {
    const checked = check(data);
    if (faults.length === 0) return checked;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const explained = new Set(faults.flatMap(({ place }) => (place?.includes(', column ') ? place : [])));
    for (const fault of error.faults) {
      const placed = inSheets(fault, located);
      if (placed && !explained.has(placed.place ?? '')) faults.push(placed);
    }
  }
  // A grid's heading is part of many rows, and at fault once.
  const distinct = new Map(faults.map((fault) => [`${fault.place ?? ''}: ${fault.message}`, fault]));
  const { compare } = new Intl.Collator('en', { numeric: true });
  throw new InputError([...distinct.values()].sort((one, other) => compare(one.place ?? '', other.place ?? '')));
}

/** Undefined for a fault that only follows from one of the layout. */
function inSheets(fault: Fault, { settings, tables, labels, flawed }: Located): Fault | undefined {
  const { table, row, column } = fault;
  if (!table && !column) return fault;
  const entry = table ? tables[table]?.[row ?? -1] : settings;
  const source = entry?.[column ?? ''];
  if (source) return { ...fault, place: placeOf(source) };
  const home = table ?? settingsSheet;
  if (flawed.has(home) && (column || !entry)) return undefined;
  // The last cell of a grid's entry is its value; the others are shared with its neighbours.
  const last = table && entry && Object.values(entry).at(-1);
  const isGrid = last && Object.values(entry).some(({ row }) => row.number !== last.row.number);
  const place = last ? (isGrid ? placeOf(last) : placeOfRow(last)) : labels[home];
  return { ...fault, place, message: place && column ? `${column} ${fault.message}` : fault.message };
}
