import type { Result } from '../jobs/record.ts';
import { kindNamed } from '../problems/registry.ts';
import { type Cell, type Sheet, tableSheets } from '../tables/sheet.ts';
import { csvFiles, csvZip } from '../tables/write-csv.ts';
import { writeWorkbook } from '../tables/write-workbook.ts';

function planSheets({ kind, plan }: Result): Sheet[] {
  return tableSheets(kindNamed(kind).plan, plan ?? {});
}

/** The plan's tables, then a sheet that sums up the result. */
export function planWorkbook(result: Result): Promise<Uint8Array> {
  const rows: Cell[][] = [
    ['name', 'value'],
    ...(['kind', 'method', 'status', 'objective'] as const).map((name) => [name, result[name]]),
    ...Object.entries(result.breakdown).map(([cause, amount]) => [`of which ${cause}`, amount]),
    ...(['bound', 'gap', 'seconds', 'job'] as const).map((name) => [name, result[name]]),
  ];
  return writeWorkbook([...planSheets(result), { name: 'summary', rows }]);
}

/** One file per table of the plan, by file name, such as lots.csv. */
export function planCsvs(result: Result): Record<string, Uint8Array> {
  return csvFiles(planSheets(result));
}

export function planZip(result: Result): Uint8Array {
  return csvZip(planSheets(result));
}
