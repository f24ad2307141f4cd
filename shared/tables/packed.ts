import { gunzipSync } from 'node:zlib';
import { InputError } from '../support/errors.ts';
import { limits, tooLargeUnpacked } from '../support/limits.ts';

const signatures = {
  zip: [0x50, 0x4b, 0x03, 0x04],
  'empty zip': [0x50, 0x4b, 0x05, 0x06],
  gzip: [0x1f, 0x8b],
  bzip2: [0x42, 0x5a, 0x68],
  'old office': [0xd0, 0xcf, 0x11, 0xe0],
};

function startsAs(bytes: Uint8Array, type: keyof typeof signatures): boolean {
  return signatures[type].every((byte, index) => bytes[index] === byte);
}

/** Whether this is a workbook or a zip of CSV files. Content decides, since uploads may lose their names. */
export function holdsSheets(bytes: Uint8Array): boolean {
  if (startsAs(bytes, 'old office')) {
    throw new InputError('this is an old .xls workbook, or one with a password; save it as .xlsx without one');
  }
  return startsAs(bytes, 'zip') || startsAs(bytes, 'empty zip');
}

/** What macOS and Excel leave beside the real files. */
const hidden = /(^|[/\\])(\.[^/\\]|~\$|__MACOSX)/;

/** Excel saves "Unicode text" as .txt. */
export function isTableFile(path: string): boolean {
  return /\.(csv|tsv|txt)$/i.test(path) && !hidden.test(path);
}

/** Among CSV files, one that may hold a table but is not read. */
export function isStrayDocument(path: string): boolean {
  return /\.(xlsx?|xlsm|ods|numbers|pdf)$/i.test(path) && !hidden.test(path);
}

/** Any other bytes are returned as they are. */
export async function decompressed(bytes: Uint8Array): Promise<Uint8Array> {
  if (startsAs(bytes, 'bzip2') && /^[1-9]$/.test(String.fromCharCode(bytes[3])))
    return (await import('./bzip2.ts')).bunzipped(bytes);
  if (!startsAs(bytes, 'gzip')) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limits.unpackedBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLargeUnpacked() : new InputError('this gzip file is damaged or cut short');
  }
}

/** A folder of CSV files travels as a zip of them, so that one reader serves the disk, the bucket and the API. */
export async function zipOfTables(files: Record<string, Uint8Array>): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  // The fixed date gives the same files the same bytes.
  return zipSync(files, { level: 0, mtime: '2000-01-01' });
}
