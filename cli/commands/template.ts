import { extname } from 'node:path';
import type { Command } from 'commander';
import { checkInstance } from '../../shared/problems/instance.ts';
import { templateSheets } from '../../shared/problems/instance-sheets.ts';
import { kindNamed } from '../../shared/problems/registry.ts';
import { InputError } from '../../shared/support/errors.ts';
import { writeOutput } from '../files.ts';

export function addTemplate(program: Command): void {
  program
    .command('template')
    .description('write a workbook to fill in: an example, with each column explained')
    .argument('<kind>')
    .requiredOption('--out <file>', 'an .xlsx file')
    .action(async (kindName: string, { out }: { out: string }) => {
      const { name } = kindNamed(kindName);
      if (extname(out).toLowerCase() !== '.xlsx') {
        throw new InputError('a template is an .xlsx file; "lotfan export" turns one into the other formats', out);
      }
      const example = await import(`../../examples/${name}.json`, { with: { type: 'json' } });
      const { writeWorkbook } = await import('../../shared/tables/write-workbook.ts');
      await writeOutput(out, await writeWorkbook(templateSheets(checkInstance(example.default))));
      console.error(`Wrote ${out}. Its first sheet explains the others.`);
    });
}
