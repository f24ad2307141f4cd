import { groupBy } from '../../support/arrays.ts';
import { type Schema, type Table, valueColumns } from '../schema.ts';
import { guideSheet, settingsSheet } from '../sheet.ts';
import { headingKey, nameFor, resembles } from '../spelling.ts';
import { gridEntries, joinGrids, keyAcross } from './grid.ts';
import { type Entry, findHeader, headerRowOf, longEntries } from './layout.ts';
import type { Findings, SavedSheet } from './saved-sheet.ts';
import { fileSettings, settingSources } from './settings.ts';

/** Where a schema's values stand in some sheets. Nothing is known yet of the values themselves. */
export interface Located extends Findings {
  settings: Entry;
  tables: Record<string, Entry[]>;
  /** The labels of the sheets that hold each table, and the settings. */
  labels: Record<string, string>;
  /** Tables whose layout is at fault, so that what they lack need not be said again row by row. */
  flawed: Set<string>;
}

/** A sheet holds a table, or as a grid one value column of it. */
interface Role {
  table: string;
  value?: string;
}

/** Google Sheets downloads a sheet as "Workbook - sheet.csv". */
function titleOf({ name }: SavedSheet): string {
  return name.replace(/^.* - /, '');
}

function roleOf(sheet: SavedSheet, schema: Schema): Role | undefined {
  const roles = new Map<string, Role>([[settingsSheet, { table: settingsSheet }]]);
  for (const table of Object.keys(schema.tables)) roles.set(table, { table });
  for (const [table, shape] of Object.entries(schema.tables)) {
    for (const value of shape.key ? valueColumns(shape) : []) roles.set(`${table} ${value}`, { table, value });
  }
  const names = [...roles.keys()];
  // "changeovers (cost)" names a value, where "demand (units)" names none.
  const spellings = [sheet.name.replace(/[()]/g, ' '), sheet.name, titleOf(sheet)];
  return roles.get(spellings.map((spelling) => nameFor(spelling, names)).find(Boolean) ?? '');
}

export function locate(sheets: SavedSheet[], schema: Schema): Located {
  const located: Located = { settings: {}, tables: {}, labels: {}, flawed: new Set(), faults: [], notes: [] };
  const byTable = groupBy(
    sheets.map((sheet) => ({ sheet, ...roleOf(sheet, schema) })),
    ({ table }) => table,
  );
  const strangers = new Set((byTable.get(undefined) ?? []).map(({ sheet }) => sheet));

  for (const name of [settingsSheet, ...Object.keys(schema.tables)]) {
    const faultsBefore = located.faults.length;
    const table: Table | undefined = schema.tables[name];
    const own = byTable.get(name) ?? [];
    const label = own.map(({ sheet }) => sheet.label).join(' and ');
    if (label) located.labels[name] = label;
    located.faults.push(...own.flatMap(({ sheet }) => sheet.fault ?? []));
    const filled = own.filter(({ sheet }) => sheet.rows.length > 0);

    if (own.length === 0) reportAbsent(name, schema, strangers, located);
    else if (filled.length > 1 && new Set(filled.map(({ value }) => value).filter(Boolean)).size < filled.length) {
      located.faults.push({ place: label, message: `each of these would be table ${name}; keep one` });
    } else if (table) {
      const parts = filled.map(({ sheet, value }) => entriesOf(sheet, table, value, located));
      located.tables[name] = parts.length > 1 ? joinGrids(parts, table.key ?? []) : (parts[0] ?? []);
    } else if (filled.length > 0) {
      located.settings = settingSources(filled[0].sheet, [...Object.keys(schema.scalars), ...fileSettings], located);
    }
    if (located.faults.length > faultsBefore) located.flawed.add(name);
  }
  for (const { name, label, rows } of strangers) {
    if (rows.length > 0 && headingKey(name) !== guideSheet) located.notes.push(`${label} is not used`);
  }
  return located;
}

function entriesOf(sheet: SavedSheet, table: Table, value: string | undefined, findings: Findings): Entry[] {
  const header = findHeader(sheet, table, findings);
  if (!header) return [];
  const across = keyAcross(header, table);
  return across ? gridEntries(header, table, across, value, findings) : longEntries(header, table.columns, findings);
}

/** An optional table may be left out, but not hide under another name. */
function reportAbsent(name: string, schema: Schema, strangers: Set<SavedSheet>, { faults }: Findings): void {
  const table: Table | undefined = schema.tables[name];
  const fields = table?.columns ?? schema.scalars;
  const required = Object.keys(fields).filter((column) => !fields[column].optional);
  const hasItsColumns = (sheet: SavedSheet): boolean => {
    const named = table && headerRowOf(sheet, table)?.named;
    return required.length > 1 && required.every((column) => named?.has(column));
  };
  const suspect = [...strangers].find((sheet) => resembles(titleOf(sheet), name) || hasItsColumns(sheet));
  if (suspect) {
    strangers.delete(suspect);
    faults.push({ place: suspect.label, message: `is this table ${name}? Give it that name, or take it out` });
  } else if (table ? !table.optional : required.length > 0) {
    const content = `${table ? 'the columns' : 'a name and a value in a row for each of'} ${required.join(', ')}`;
    faults.push({ message: `there is no sheet or CSV file named ${name}; it needs ${content}` });
  }
}
