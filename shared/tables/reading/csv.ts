import Papa from 'papaparse';
import { groupBy, minBy } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import { decodeNames, decodeText } from '../text.ts';
import type { SavedSheet } from './saved-sheet.ts';

/** A tie goes to the earlier one, since commas also occur inside numbers. */
const separators = ['\t', ';', ',', '|'];

const encodingHint = ', or name its code page in settings.csv, as in "encoding,windows-1251"';

export function sheetNameOf(path: string): string {
  return path.replace(/^.*[/\\]|\.\w+$/g, '');
}

/** CSV files by path. A row `encoding` in the settings names their code page. */
export function csvSheets(files: Record<string, Uint8Array>): SavedSheet[] {
  const settings = Object.entries(files).find(([path]) => /settings[^/]*$/i.test(path));
  const encoding = settings && /^\W*encoding\W+([\w-]+)/im.exec(decodeText(settings[1]))?.[1];
  return Object.entries(files).map(([path, bytes]) => {
    const name = sheetNameOf(path);
    try {
      return { name, label: path, ...parseCsv(decodeNames(bytes, encoding, encodingHint)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ place, message }] = error.faults;
      return { name, label: path, rows: [], fault: { place: place ? `${path}, ${place}` : path, message } };
    }
  });
}

function parseCsv(text: string): Pick<SavedSheet, 'rows' | 'separator'> {
  // This is what a failed export leaves. It must not pass for a table without rows.
  if (text.trim() === '') throw new InputError('the file is empty; a table without rows still has its header');
  const declared = /^"?sep=([\t;,|])"?[\r\n]/i.exec(text)?.[1];
  const separator = declared ?? minBy(separators, (candidate) => -evenRows(text, candidate)) ?? ',';
  const { data, errors } = split(text, separator);
  if (errors.length > 0) {
    const message = 'a quoted text does not end where its cell does; write a quote inside a text as ""';
    throw new InputError([{ place: `row ${(errors[0].row ?? 0) + 1}`, message }]);
  }
  const rows = data.map((texts, index) => ({
    number: index + 1,
    cells: texts.map((cell) => (cell.trim() === '' ? undefined : { text: cell })),
  }));
  return { separator, rows: rows.slice(declared ? 1 : 0).filter(({ cells }) => cells.some(Boolean)) };
}

function split(text: string, separator: string): Papa.ParseResult<string[]> {
  // The parser wants one kind of line end, and no space before an opening quote. Quoted text is left as it is.
  const untidy = new RegExp(`(?<=^|[${separator}]) *("[^"]*(?:""[^"]*)*")|\r\n?`, 'gm');
  const tidy = text.replace(/\cZ$/, '').replace(untidy, (_, quoted?: string) => quoted ?? '\n');
  return Papa.parse<string[]>(tidy, { delimiter: separator, newline: '\n' });
}

/** How many of the first rows a separator splits into the same number of cells. */
function evenRows(text: string, separator: string): number {
  const rows = split(text.slice(0, 20_000), separator).data.filter(({ length }) => length > 1);
  return Math.max(0, ...[...groupBy(rows, ({ length }) => length).values()].map(({ length }) => length));
}
