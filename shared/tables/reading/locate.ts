import { groupBy } from '../../support/arrays.ts';
import { otherNamesOfTable } from '../other-names.ts';
import { type Fields, type Schema, type Table, valueColumns } from '../schema.ts';
import { guideSheet, settingsSheet } from '../sheet.ts';
import { headingKey, nameFor, resembles, splitUnit } from '../spelling.ts';
import { isUnit } from '../units/fit.ts';
import { measureOf } from '../units/measure.ts';
import { gridEntries, joinGrids, keyAcross } from './grid.ts';
import { type Entry, findHeader, headerRowOf, longEntries, type NamedTable } from './layout.ts';
import type { Findings, SavedSheet } from './saved-sheet.ts';
import { settingSources } from './settings.ts';
import { withoutZeroRows } from './zero-rows.ts';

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

/** A sheet may go by another name of its table, if none has the table's own and it has the columns for it. */
function rolesOf(
  sheets: SavedSheet[],
  schema: Schema,
  { assumptions }: Findings,
): (Partial<Role> & { sheet: SavedSheet })[] {
  const roles = sheets.map((sheet) => ({ sheet, ...roleOf(sheet, schema) }));
  for (const [name, table] of Object.entries(schema.tables)) {
    if (roles.some((role) => role.table === name)) continue;
    const others = otherNamesOfTable(name, table);
    const required = requiredOf(table.columns);
    for (const role of roles.filter((role) => !role.table && nameFor(titleOf(role.sheet), others))) {
      const named = headerRowOf(role.sheet, { ...table, name })?.named;
      // A grid names neither its values nor one of its keys.
      if (!named || required.filter((column) => named.has(column)).length < Math.max(1, (table.key?.length ?? 0) - 1))
        continue;
      role.table = name;
      assumptions.push(`${role.sheet.label} is read as table ${name}`);
    }
  }
  return roles;
}

function requiredOf(fields: Fields): string[] {
  return Object.keys(fields).filter((column) => !fields[column].optional);
}

/** With `hasCompanions`, other sheets may well have a table's columns, as those that follow from a plan do. */
export function locate(sheets: SavedSheet[], schema: Schema, hasCompanions = false): Located {
  const located: Located = {
    settings: {},
    tables: {},
    labels: {},
    flawed: new Set(),
    faults: [],
    notes: [],
    assumptions: [],
  };
  const byTable = groupBy(rolesOf(sheets, schema, located), ({ table }) => table);
  const strangers = new Set((byTable.get(undefined) ?? []).map(({ sheet }) => sheet));

  for (const name of [settingsSheet, ...Object.keys(schema.tables)]) {
    const faultsBefore = located.faults.length;
    const table: Table | undefined = schema.tables[name];
    const own = byTable.get(name) ?? [];
    const label = own.map(({ sheet }) => sheet.label).join(' and ');
    if (label) located.labels[name] = label;
    located.faults.push(...own.flatMap(({ sheet }) => sheet.fault ?? []));
    const filled = own.filter(({ sheet }) => sheet.rows.length > 0);

    if (own.length === 0) reportAbsent(name, schema, strangers, located, hasCompanions);
    else if (filled.length > 1 && new Set(filled.map(({ value }) => value).filter(Boolean)).size < filled.length) {
      located.faults.push({ place: label, message: `each of these would be table ${name}; keep one` });
    } else if (table) {
      const parts = filled.map(({ sheet, value }) => entriesOf(sheet, { ...table, name }, value, located));
      located.tables[name] = parts.length > 1 ? joinGrids(parts, table.key ?? []) : (parts[0] ?? []);
    } else if (filled.length > 0) {
      located.settings = settingSources(filled[0].sheet, schema.scalars, located);
    }
    if (located.faults.length > faultsBefore) located.flawed.add(name);
  }
  for (const { name, label, rows, fault } of hasCompanions ? [] : strangers) {
    if ((rows.length > 0 || fault) && headingKey(name) !== guideSheet) located.notes.push(`${label} is not used`);
  }
  return located;
}

function entriesOf(sheet: SavedSheet, table: NamedTable, value: string | undefined, findings: Findings): Entry[] {
  const header = findHeader(sheet, table, findings);
  if (!header) return [];
  const across = keyAcross(header, table);
  const entries = across
    ? gridEntries(header, table, across, value, findings)
    : withoutZeroRows(longEntries(header, table.columns, findings), table, findings);
  labelBySheet(
    entries,
    sheet,
    value ? [value] : valueColumns(table).filter((column) => measureOf(table.name, column, table.columns[column])),
  );
  return entries;
}

/** The name of a sheet that holds one amount may give its unit, as "demand (t)" does. */
function labelBySheet(entries: Entry[], { name, label: place }: SavedSheet, amounts: string[]): void {
  const { unit } = splitUnit(name);
  if (amounts.length !== 1 || !unit || !isUnit(unit) || nameFor(unit, amounts)) return;
  const label = { unit, place };
  for (const { [amounts[0]]: source } of entries) if (source) source.label ??= label;
}

/** An optional table may be left out, but not hide under another name. */
function reportAbsent(
  name: string,
  schema: Schema,
  strangers: Set<SavedSheet>,
  { faults }: Findings,
  hasCompanions: boolean,
): void {
  const table: Table | undefined = schema.tables[name];
  const required = requiredOf(table?.columns ?? schema.scalars);
  const hasItsColumns = (sheet: SavedSheet): boolean => {
    const header = table && headerRowOf(sheet, { ...table, name });
    if (!header) return false;
    const {
      named,
      row: { cells: headings },
    } = header;
    const isJustThat =
      !hasCompanions || headings.every((cell) => !cell || nameFor(cell.text, Object.keys(table.columns)));
    return required.length > 1 && isJustThat && required.every((column) => named.has(column));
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
