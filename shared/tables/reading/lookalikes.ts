import { groupBy } from '../../support/arrays.ts';
import { type Data, type Row, rowsOf, type Schema } from '../schema.ts';
import type { Findings } from './saved-sheet.ts';

/** macOS splits é in two, and pasting brings no-break spaces. */
const looks = (name: string): string => name.normalize().replaceAll('\u00a0', ' ');
/** A spreadsheet's lookups ignore case, so its owner never sees the difference. */
const caseless = (name: string): string => name.normalize('NFKC').toLowerCase();

/** A name that looks the same as a listed one is that one, and so is one that differs from it only in case. */
export function matchLookalikes(data: Data, { tables }: Schema, { assumptions }: Findings): void {
  const namesIn = (table: string): string[] => {
    const key = tables[table]?.key?.[0];
    const names = key && !tables[table].columns[key].refers ? rowsOf(data, table).map((row) => row[key]) : [];
    return names.filter((name) => typeof name === 'string');
  };
  const listings = Object.keys(tables).filter((table) => tables[table].key?.length === 1);
  const listed = new Set(listings.flatMap(namesIn));
  // Names that no table lists, such as families and materials, take the spelling that comes first.
  const spellings = new Map([...listed].map((name) => [looks(name), name]));

  function matchFree(rows: Row[], column: string): void {
    for (const row of rows) {
      const value = row[column];
      if (typeof value !== 'string' || listed.has(value)) continue;
      const first = spellings.get(looks(value)) ?? value;
      spellings.set(looks(value), first);
      row[column] = first;
    }
  }

  function matchListed(rows: Row[], column: string, table: string, known: Set<string>): void {
    const strays = rows.filter(({ [column]: value }) => typeof value === 'string' && !known.has(value));
    const [byLooks, byLetters] = [looks, caseless].map((form) => groupBy(strays.length > 0 ? [...known] : [], form));
    for (const [value, own] of groupBy(strays, (row) => String(row[column]))) {
      const [same] = byLooks.get(looks(value)) ?? [];
      const [similar, rival] = byLetters.get(caseless(value)) ?? [];
      if (same === undefined && (similar === undefined || rival !== undefined)) continue;
      if (same === undefined) assumptions.push(`"${value}" in table ${table} is read as "${similar}"`);
      for (const row of own) row[column] = same ?? similar;
    }
  }

  for (const [table, { columns }] of Object.entries(tables)) {
    for (const [column, { type, refers, numbered }] of Object.entries(columns)) {
      if (type !== 'name' || numbered) continue;
      if (refers) matchListed(rowsOf(data, table), column, table, new Set(namesIn(refers)));
      else matchFree(rowsOf(data, table), column);
    }
  }
}
