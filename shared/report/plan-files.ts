import { writeSolution } from '../instances/solution-file.ts';
import type { Result } from '../jobs/record.ts';
import type { Kind } from '../planning/kind.ts';
import type { Row } from '../tables/schema.ts';
import { type Cell, type Sheet, sheetOf, tableSheets } from '../tables/sheet.ts';
import { csvFiles, csvZip } from '../tables/write-csv.ts';
import { writeWorkbook } from '../tables/write-workbook.ts';

export function planSheets(kind: Kind, { plan, answers = {} }: Pick<Result, 'plan' | 'answers'>): Sheet[] {
  const following = Object.entries(answers).map(([name, { columns, rows }]) => sheetOf(name, columns, rows));
  return [...tableSheets(kind.plan, plan ?? {}), ...following];
}

/** The plan's tables, those that follow from them, and a sheet that sums up the result. */
export function planWorkbook(kind: Kind, result: Result): Promise<Uint8Array> {
  const rows: Cell[][] = [
    ['name', 'value'],
    ...(['kind', 'method', 'status', 'objective'] as const).map((name) => [name, result[name]]),
    ...Object.entries(result.breakdown).map(([cause, amount]) => [`of which ${cause}`, amount]),
    ...(['bound', 'gap', 'seconds', 'job'] as const).map((name) => [name, result[name]]),
  ];
  return writeWorkbook([...planSheets(kind, result), { name: 'summary', rows }]);
}

/** One file per table of the plan and of its answers, by file name, such as lots.csv. */
export function planCsvs(kind: Kind, result: Result): Record<string, Uint8Array> {
  return csvFiles(planSheets(kind, result));
}

export function planZip(kind: Kind, result: Result): Uint8Array {
  return csvZip(planSheets(kind, result));
}

/** For a user's own model: the plan as other solvers read it, and an LP's duals and reduced costs. */
export function modelResultFiles(
  { solutions }: Kind,
  { plan, objective, details }: Result,
): Record<string, string | Uint8Array> {
  if (!solutions) return {};
  const sheets = Object.entries({ duals: ['constraint', 'dual'], reducedCosts: ['variable', 'reducedCost'] }).flatMap(
    ([name, header]) => {
      const rows = details[name] as Row[] | undefined;
      return rows ? [sheetOf(name, header, rows)] : [];
    },
  );
  return { 'plan.sol': plan ? writeSolution(objective ?? 0, solutions.valuesOf(plan)) : '', ...csvFiles(sheets) };
}
