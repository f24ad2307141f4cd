import { unzipSync } from 'fflate';
import { InputError } from '../../support/errors.ts';
import { limits, tooLargeUnpacked } from '../../support/limits.ts';
import { listed } from '../../support/words.ts';
import { isStrayDocument, isTableFile } from '../packed.ts';
import { headingKey } from '../spelling.ts';
import { csvSheets, sheetNameOf } from './csv.ts';
import type { SavedSheet } from './saved-sheet.ts';

const mostFiles = 2000;

/** The sheets of an xlsx workbook, which is a zip file too, or of a zip of CSV files. */
export async function openSheets(bytes: Uint8Array): Promise<SavedSheet[]> {
  const strays: string[] = [];
  const files = unzip(bytes, (path) => {
    if (isStrayDocument(path)) strays.push(path);
    return isTableFile(path) || /\.(xml|rels)$/i.test(path);
  });
  const paths = Object.keys(files);
  if (paths.some((path) => /^xl[/\\]workbook\.xml$/i.test(path))) {
    return (await import('./workbook.ts')).workbookSheets(files);
  }
  const tables = paths.filter(isTableFile);
  if (tables.length === 0) throw new InputError(whatElse(paths, strays));
  const sheets = csvSheets(Object.fromEntries(tables.map((path) => [path, files[path]])));
  const unread = strays.slice(0, mostFiles).map((path): SavedSheet => {
    const message = 'among CSV files, only those are read; save it as CSV, or put all tables into one workbook';
    return { name: sheetNameOf(path), label: path, rows: [], fault: { place: path, message } };
  });
  // A CSV file may lie beside the workbook that it was saved from.
  return [
    ...sheets,
    ...unread.filter(({ name }) => !sheets.some((sheet) => headingKey(sheet.name) === headingKey(name))),
  ];
}

function whatElse(parts: string[], strays: string[]): string {
  const advice = 'give the data as an .xlsx workbook, CSV files or JSON';
  if (parts.includes('word/document.xml')) return `this is a Word document; ${advice}`;
  if (parts.includes('ppt/presentation.xml')) return `this is a presentation; ${advice}`;
  if (parts.includes('content.xml')) return 'this is an OpenDocument file; save it as .xlsx';
  return `this is no .xlsx workbook, and it holds no CSV files${strays.length > 0 ? `, only ${listed(strays, 3)}` : ''}`;
}

function unzip(bytes: Uint8Array, isWanted: (path: string) => boolean): Record<string, Uint8Array> {
  let [size, count] = [0, 0];
  try {
    return unzipSync(bytes, {
      // No file is unpacked beyond the size that it declares.
      filter: (file) => {
        if (!isWanted(file.name)) return false;
        size += Math.max(file.size, file.originalSize);
        if (size > limits.unpackedBytes) throw tooLargeUnpacked();
        if (++count > mostFiles) throw new InputError(`this holds more than ${mostFiles} files`);
        return true;
      },
    });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('this file is damaged, cut short or has a password');
  }
}
