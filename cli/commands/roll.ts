import { resolve } from 'node:path';
import type { Command } from 'commander';
import { rollInstance } from '../../shared/instances/roll.ts';
import { InputError } from '../../shared/support/errors.ts';
import { listed } from '../../shared/support/words.ts';
import { formatTables } from '../../shared/tables/json.ts';
import { type InstanceFlags, instanceCommand, openInstanceArgument, toNumber } from '../arguments.ts';
import { showNote } from '../console.ts';
import { writeOutput } from '../files.ts';
import { readPlanFile } from '../plan-file.ts';

type Flags = InstanceFlags & { periods: number; out: string; rest?: string };

export function addRoll(program: Command): void {
  instanceCommand(program, 'roll')
    .argument('<plan>', 'a result.json, or a plan as a workbook or CSV files')
    .description('write the plant some periods on, as if the plan was followed')
    .requiredOption('--periods <count>', 'how many have passed', toNumber)
    .requiredOption('--out <file>', 'its ending chooses the format, as for export')
    .option('--rest <file>', 'also write what is left of the plan as JSON, for --start')
    .action(async (file: string, planFile: string, { periods, out, rest, ...flags }: Flags) => {
      const taken = [out, rest].find((path) => path && [file, planFile].some((own) => resolve(own) === resolve(path)));
      if (taken) throw new InputError('this would overwrite what it is made from; give another name', taken);
      const { kind, instance } = await openInstanceArgument(file, flags);
      const given = await readPlanFile(planFile, kind, instance, { onNote: showNote });
      const rolled = rollInstance(kind, instance, given, periods);
      for (const note of rolled.notes) showNote(note);
      const written = await (await import('../instance-writer.ts')).writeInstance(kind, rolled.instance, out);
      const firstDay = kind.replanning?.firstDay?.(rolled.instance);
      if (rest) await writeOutput(rest, formatTables({ kind: kind.name, details: { firstDay }, plan: rolled.plan }));
      console.error(
        `Wrote ${listed(rest ? [...written, rest] : written)}.${firstDay ? ` Period 1 now begins on ${firstDay}.` : ''}`,
      );
      if (!rest && !given.details?.firstDay)
        showNote('this plan has no dates, so to start from it next time, write its remaining periods with --rest FILE');
    });
}
