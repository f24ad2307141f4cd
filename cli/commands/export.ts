import { extname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { formulationOf } from '../../shared/methods/problem.ts';
import { loadHighs, writeModel } from '../../shared/model/highs.ts';
import { generateInstance, type Instance, problemOf } from '../../shared/problems/instance.ts';
import { instanceSheets } from '../../shared/problems/instance-sheets.ts';
import { type Size, sizes } from '../../shared/problems/kind.ts';
import { kindNamed } from '../../shared/problems/registry.ts';
import { choose } from '../../shared/support/errors.ts';
import { formatTables } from '../../shared/tables/json.ts';
import { instanceCommand, toNumber } from '../arguments.ts';
import { showNote } from '../console.ts';
import { isFolder, type ReadOptions, readInstanceFile, writeOutput } from '../files.ts';

async function writeInstance(instance: Instance, out: string, formulation?: string): Promise<void> {
  const asModel = async (format: 'mps' | 'lp'): Promise<string | Uint8Array> => {
    await loadHighs();
    const problem = problemOf(instance);
    return writeModel(formulationOf(problem, formulation).model, format, problem.maximise);
  };
  const writers: Record<string, () => Promise<string | Uint8Array>> = {
    '.json': async () => formatTables(instance),
    '.xlsx': async () =>
      (await import('../../shared/tables/write-workbook.ts')).writeWorkbook(instanceSheets(instance)),
    '.zip': async () => (await import('../../shared/tables/write-csv.ts')).csvZip(instanceSheets(instance)),
    '.mps': () => asModel('mps'),
    '.lp': () => asModel('lp'),
  };
  if (extname(out) === '' || /[/\\]$/.test(out) || (await isFolder(out))) {
    const { csvFiles } = await import('../../shared/tables/write-csv.ts');
    for (const [name, bytes] of Object.entries(csvFiles(instanceSheets(instance))))
      await writeOutput(join(out, name), bytes);
  } else await writeOutput(out, await choose('file ending', extname(out).toLowerCase(), writers)());
  console.error(`Wrote ${out}.`);
}

export function addExport(program: Command): void {
  instanceCommand(program, 'export')
    .description('write an instance as tables, or as a model for other solvers')
    .requiredOption(
      '--out <file>',
      'its ending chooses the format: .json, .xlsx, .zip, .mps, .lp, or none for a folder of CSV files',
    )
    .option('--formulation <name>', "which of the kind's models to write")
    .action(async (file: string, flags: ReadOptions & { out: string; formulation?: string }) => {
      await writeInstance(await readInstanceFile(file, { ...flags, onNote: showNote }), flags.out, flags.formulation);
    });
}

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('make a random instance')
    .argument('<kind>')
    .addOption(new Option('--size <size>').choices(sizes).default('small'))
    .option('--variant <name>', "another of the kind's generators; its page lists them")
    .option('--seed <seed>', 'the same seed gives the same instance', toNumber, 1)
    .requiredOption('--out <file>', 'its ending chooses the format, as for export')
    .action(
      async (
        kind: string,
        { size, seed, variant, out }: { size: Size; seed: number; variant?: string; out: string },
      ) => {
        await writeInstance(generateInstance(kindNamed(kind), size, seed, variant), out);
      },
    );
}
