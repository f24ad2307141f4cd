import type { Command } from 'commander';
import { z } from 'zod';
import * as tolerance from '../../shared/model/tolerances.ts';
import { checkPlan, type Instance, notesOn } from '../../shared/problems/instance.ts';
import { kindNamed } from '../../shared/problems/registry.ts';
import { formatNumber } from '../../shared/report/progress.ts';
import { InputError, inFile } from '../../shared/support/errors.ts';
import { holdsSheets } from '../../shared/tables/packed.ts';
import { rowsOf } from '../../shared/tables/schema.ts';
import { decodeText, parseJson } from '../../shared/tables/text.ts';
import { exitCodes, instanceCommand } from '../arguments.ts';
import { showNote } from '../console.ts';
import { openFile, type ReadOptions, readInstanceFile } from '../files.ts';

const resultWithPlan = z.object({
  plan: z.record(z.string(), z.unknown()),
  objective: z.number().nullish(),
  settings: z.record(z.string(), z.unknown()).optional(),
});

async function readResult(path: string, instance: Instance): Promise<z.output<typeof resultWithPlan>> {
  const { bytes } = await openFile(path);
  if (holdsSheets(bytes)) {
    const { readPlanSheets } = await import('../../shared/problems/read-sheets.ts');
    return { plan: await readPlanSheets(bytes, instance) };
  }
  const result = resultWithPlan.safeParse(parseJson(decodeText(bytes))).data;
  if (!result) throw new InputError('this is not a result with a plan');
  return result;
}

export function addValidate(program: Command): void {
  instanceCommand(program, 'validate')
    .description('check an instance without solving it')
    .action(async (file: string, flags: ReadOptions) => {
      const instance = await readInstanceFile(file, { ...flags, onNote: showNote });
      for (const note of notesOn(instance)) showNote(note);
      const { instance: schema, packing } = kindNamed(instance.kind);
      const sizes = Object.keys(schema.tables).map(
        (table) => `${table} ${packing?.rowCount(instance, table) ?? rowsOf(instance, table).length}`,
      );
      console.log(`${file} is a valid ${instance.kind} instance. Rows: ${sizes.join(', ')}.`);
    });
}

export function addCheck(program: Command): void {
  instanceCommand(program, 'check')
    .argument('<result>', 'a result.json, or a plan as a workbook or a folder of CSV files')
    .description('check the plan in a result against every rule')
    .action(async (file: string, resultFile: string, flags: ReadOptions) => {
      const instance = await readInstanceFile(file, flags);
      const { objective, violations, claimed } = await inFile(resultFile, async () => {
        const result = await readResult(resultFile, instance);
        return { ...checkPlan(instance, result.plan, result.settings), claimed: result.objective };
      });
      if (violations.length > 0) {
        console.log(['The plan breaks these rules:', ...violations].join('\n  '));
        process.exitCode = exitCodes.failure;
        return;
      }
      console.log(`The plan keeps every rule. Its objective is ${formatNumber(objective)}.`);
      if (claimed != null && Math.abs(claimed - objective) > tolerance.feasibility * Math.max(1, Math.abs(objective))) {
        console.log(`The result says ${formatNumber(claimed)}, so the plan or the instance has changed since.`);
      }
    });
}
