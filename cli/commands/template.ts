import { extname } from 'node:path';
import type { Command } from 'commander';
import { templateSheets } from '../../shared/instances/instance-sheets.ts';
import { InputError } from '../../shared/support/errors.ts';
import { catalogueWith, type PluginFlag, pluginOption } from '../catalogue.ts';
import { exampleOf } from '../examples.ts';
import { writeOutput } from '../files.ts';

export function addTemplate(program: Command): void {
  program
    .command('template')
    .description('write a workbook to fill in: an example, with each column explained')
    .argument('<kind>')
    .requiredOption('--out <file>', 'an .xlsx file')
    .addOption(pluginOption())
    .action(async (kindName: string, { out, plugin }: PluginFlag & { out: string }) => {
      const kind = await (await catalogueWith(plugin)).named(kindName);
      if (extname(out).toLowerCase() !== '.xlsx') {
        throw new InputError('a template is an .xlsx file; "lotfan export" turns one into the other formats', out);
      }
      const { writeWorkbook } = await import('../../shared/tables/write-workbook.ts');
      await writeOutput(
        out,
        await writeWorkbook(templateSheets(kind, (await exampleOf(kind)) ?? { formatVersion: 1, kind: kind.name })),
      );
      console.error(`Wrote ${out}. Its first sheet explains the others.`);
    });
}
