import { type Command, Option } from 'commander';
import { generateInstance } from '../../shared/instances/instance.ts';
import { type Size, sizes } from '../../shared/planning/kind.ts';
import { listed } from '../../shared/support/words.ts';
import { type InstanceFlags, instanceCommand, openInstanceArgument, toNumber } from '../arguments.ts';
import { catalogueWith, type PluginFlag, pluginOption } from '../catalogue.ts';

const writer = () => import('../instance-writer.ts');

export function addExport(program: Command): void {
  instanceCommand(program, 'export')
    .description('write an instance as tables, or as a model for other solvers')
    .requiredOption(
      '--out <file>',
      'its ending chooses the format: .json, .xlsx, .zip, .mps, .lp, .sol, or none for a folder of CSV files',
    )
    .option('--formulation <name>', "which of the kind's models to write")
    .option('--plan <file>', 'for .sol: the plan to write as a solution of that model')
    .action(async (file: string, flags: InstanceFlags & { out: string; formulation?: string; plan?: string }) => {
      const { kind, instance } = await openInstanceArgument(file, flags);
      const { formulation } = flags;
      const given =
        flags.plan &&
        (await (await import('../plan-file.ts')).readPlanFile(flags.plan, kind, instance, { formulation }));
      const written = await (await writer()).writeInstance(kind, instance, flags.out, { ...given, formulation });
      console.error(`Wrote ${listed(written)}.`);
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
    .addOption(pluginOption())
    .action(async (name: string, flags: PluginFlag & { size: Size; seed: number; variant?: string; out: string }) => {
      const kind = await (await catalogueWith(flags.plugin)).named(name);
      const instance = generateInstance(kind, flags.size, flags.seed, flags.variant);
      console.error(`Wrote ${listed(await (await writer()).writeInstance(kind, instance, flags.out))}.`);
    });
}
