import { numbered } from '../../support/words.ts';
import type { Table } from '../schema.ts';
import type { Entry } from './layout.ts';
import { cellAt, type Findings, type Source } from './saved-sheet.ts';

function isZero(source: Source | undefined): boolean {
  const cell = source && cellAt(source);
  return cell !== undefined && (cell.serial === 0 || /^\s*-?0+([.,]0*)?\s*$/.test(cell.text));
}

const isEmpty = (source: Source | undefined): boolean => /^\s*[-–—]?\s*$/.test((source && cellAt(source)?.text) ?? '');

/**
 * Formulas that are filled down past the data leave rows of zeros. Since 0 may be a name and an amount, only rows go
 * that could not stand: those that lack something, hold 0 where it is impossible, or repeat a key of zeros.
 */
export function withoutZeroRows(entries: Entry[], { columns, key, addsUp }: Table, { notes }: Findings): Entry[] {
  const names = Object.keys(columns);
  const ordered = addsUp ?? (!key && columns.quantity ? 'quantity' : undefined);
  // An order for nothing may have its label already.
  const isVoid = (entry: Entry): boolean =>
    names.some((name) => isZero(entry[name])) &&
    names.every(
      (name) =>
        isZero(entry[name]) ||
        isEmpty(entry[name]) ||
        (columns[name].type === 'name' && ordered !== undefined && isZero(entry[ordered])),
    );
  const cannotStand = (entry: Entry): boolean =>
    names.some((name) => {
      const { type, optional, schema } = columns[name];
      return isEmpty(entry[name]) ? !optional : type !== 'flag' && !schema.safeParse(0).success;
    });
  const voids = entries.filter(isVoid);
  const keyedByZeros = voids.filter((entry) => key?.every((name) => isZero(entry[name]) || isEmpty(entry[name])));
  const dropped = new Set([...voids.filter(cannotStand), ...(keyedByZeros.length > 1 ? keyedByZeros : [])]);
  if (dropped.size === 0) return entries;
  const sources = [...dropped].map((entry) => Object.values(entry)[0]);
  const rows = numbered(
    'row',
    sources.map(({ row }) => row.number),
  );
  notes.push(
    `${sources[0].sheet.label}, ${rows} ${dropped.size > 1 ? 'hold only zeros and are' : 'holds only zeros and is'} left out`,
  );
  return entries.filter((entry) => !dropped.has(entry));
}
