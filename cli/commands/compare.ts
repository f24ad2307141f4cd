import type { Command } from 'commander';
import type { Comparison } from '../../shared/report/comparison/comparison.ts';
import { textTable } from '../../shared/report/text-table.ts';
import { formatTables } from '../../shared/tables/json.ts';
import { sheetOf } from '../../shared/tables/sheet.ts';
import { pluginOption } from '../catalogue.ts';
import type { OutputFlags } from '../console.ts';
import { writeFolder } from '../files.ts';
import { apiOption, type SiteFlags } from '../site.ts';

export interface CompareFlags extends OutputFlags, SiteFlags {
  data?: string[];
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .description("show results side by side, and try each plan on the others' data")
    .argument('<results...>', 'each a result.json, its folder, or the id of a job; the first is the base')
    .option(
      '--data <file>',
      'where the jobs are not stored here: the instance of each result in turn, or one for all',
      (file: string, files: string[] = []) => [...files, file],
    )
    .addOption(apiOption())
    .addOption(pluginOption())
    .option('--out <folder>', 'write the comparison there, as a page, a workbook and JSON')
    .option('--json', 'print the comparison as one JSON object')
    .action(async (results: string[], flags: CompareFlags) => {
      const comparison = await (await import('../scenarios.ts')).compareResults(results, flags);
      console.log(flags.json ? JSON.stringify(comparison) : inWords(comparison));
      if (flags.out) await save(comparison, flags.out);
    });
}

function inWords({ verdicts, notes, tables }: Comparison): string {
  const sentences = [...verdicts.map(({ text }) => text), ...notes].map((text) => text.replace(/\p{Cc}+/gu, ' '));
  return [...Object.values(tables).map((table) => textTable(table)), sentences.join('\n')].join('\n\n');
}

async function save(comparison: Comparison, folder: string): Promise<void> {
  const [{ renderComparison }, { writeWorkbook }] = await Promise.all([
    import('../../shared/report/comparison-page.ts'),
    import('../../shared/tables/write-workbook.ts'),
  ]);
  const sentences = [...comparison.verdicts.map(({ text }) => text), ...comparison.notes];
  const sheets = Object.entries(comparison.tables).map(([name, { columns, rows }]) => sheetOf(name, columns, rows));
  await writeFolder(folder, {
    'comparison.json': formatTables(comparison),
    'comparison.xlsx': await writeWorkbook([
      ...sheets,
      { name: 'summary', rows: [['finding'], ...sentences.map((text) => [text])] },
    ]),
    'comparison.html': renderComparison(comparison),
  });
}
