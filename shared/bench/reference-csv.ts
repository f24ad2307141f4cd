import Papa from 'papaparse';
import { type Fault, InputError } from '../support/errors.ts';
import { unguard } from '../tables/sheet.ts';
import { decodeText } from '../tables/text.ts';
import type { ReferenceRow } from './suite.ts';

/** Reads the columns file, value and kind, which may be left out. Others, such as a source, are passed over. */
export function readReferences(bytes: Uint8Array): ReferenceRow[] {
  const text = decodeText(bytes);
  const delimiter = /[;\t,]/.exec(text)?.[0] ?? ',';
  const lines = Papa.parse<string[]>(text, { delimiter })
    .data.map((cells, index) => ({ cells: cells.map((cell) => cell.trim()), place: `row ${index + 1}` }))
    .filter(({ cells }) => cells.some(Boolean));
  const header = lines.shift()?.cells.map((cell) => cell.toLowerCase()) ?? [];
  const [fileAt, valueAt, kindAt] = ['file', 'value', 'kind'].map((name) => header.indexOf(name));
  if (fileAt < 0 || valueAt < 0) throw new InputError('expected a header with the columns file and value');

  const faults: Fault[] = [];
  const rows = lines.map(({ cells, place }) => {
    const [file = '', written = '', kind] = [cells[fileAt], cells[valueAt], cells[kindAt]];
    // Spreadsheets that separate by semicolons write decimal commas.
    const value = Number((delimiter === ';' ? written.replace(',', '.') : written) || Number.NaN);
    if (!file) faults.push({ place, message: 'the file is missing' });
    if (!Number.isFinite(value)) faults.push({ place, message: `the value "${written}" is not a plain number` });
    return { file: unguard(file).replaceAll('\\', '/'), value, kind: kind?.toLowerCase() || 'best-known' };
  });
  if (faults.length > 0) throw new InputError(faults);
  return rows;
}
