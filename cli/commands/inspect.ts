import { basename, dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { notesOn, problemOf } from '../../shared/instances/instance.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { checkInWords, planCheck } from '../../shared/report/plan-check.ts';
import { InputError, inFile } from '../../shared/support/errors.ts';
import { rowsOf } from '../../shared/tables/schema.ts';
import { type InstanceFlags, instanceCommand, openInstanceArgument } from '../arguments.ts';
import { type OutputFlags, showNote } from '../console.ts';
import { exitCodes } from '../exit-codes.ts';
import { writeFolder } from '../files.ts';
import { readPlanFile } from '../plan-file.ts';

export function addValidate(program: Command): void {
  instanceCommand(program, 'validate')
    .description('check an instance without solving it')
    .action(async (file: string, flags: InstanceFlags) => {
      const { kind, instance } = await openInstanceArgument(file, flags);
      const { instance: schema, packing } = kind;
      const sizes = Object.keys(schema.tables).map(
        (table) => `${table} ${packing?.rowCount(instance, table) ?? rowsOf(instance, table).length}`,
      );
      console.log(`${file} is a valid ${instance.kind} instance. Rows: ${sizes.join(', ')}.`);
    });
}

type CheckFlags = InstanceFlags & OutputFlags & { formulation?: string };

export function addCheck(program: Command): void {
  instanceCommand(program, 'check')
    .argument('<result>', 'a result.json, a plan as a workbook or CSV files, or a .sol file of the exported model')
    .description('check a plan against every rule, and give its cost by cause and what is late')
    .option('--formulation <name>', 'for a .sol file: the model that was exported')
    .option('--out <folder>', 'write the plan there, with its tables and report worked out anew')
    .option('--json', 'print the findings as one JSON object')
    .action(async (file: string, planFile: string, { json, out, ...flags }: CheckFlags) => {
      if (out && [planFile, dirname(planFile)].some((path) => resolve(path) === resolve(out)))
        throw new InputError('this folder holds the plan, which could be overwritten; give --out another', out);
      const { kind, instance } = await openInstanceArgument(file, flags);
      const given = await readPlanFile(planFile, kind, instance, { formulation: flags.formulation, onNote: showNote });
      if (problemOf(kind, instance, given.settings).evaluatesBySolving) await loadHighs();
      const { check, pictures } = await inFile(planFile, () => planCheck(kind, instance, given));
      const told = notesOn(kind, instance);
      const news = check.notes.filter((note) => !told.includes(note));
      console.log(json ? JSON.stringify(check) : [checkInWords(check), ...news].join('\n'));
      if (!check.keepsRules) process.exitCode = exitCodes.failure;
      if (!out) return;
      const { checkFiles } = await import('../../shared/report/check-files.ts');
      await writeFolder(out, await checkFiles(kind, basename(planFile), check, pictures));
    });
}
