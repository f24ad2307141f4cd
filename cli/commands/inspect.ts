import type { Command } from 'commander';
import { checkPlan, notesOn } from '../../shared/instances/instance.ts';
import * as tolerance from '../../shared/model/tolerances.ts';
import { formatNumber } from '../../shared/report/progress.ts';
import { inFile } from '../../shared/support/errors.ts';
import { rowsOf } from '../../shared/tables/schema.ts';
import { exitCodes, type InstanceFlags, instanceCommand, openInstanceArgument } from '../arguments.ts';
import { showNote } from '../console.ts';

export function addValidate(program: Command): void {
  instanceCommand(program, 'validate')
    .description('check an instance without solving it')
    .action(async (file: string, flags: InstanceFlags) => {
      const { kind, instance } = await openInstanceArgument(file, flags);
      for (const note of notesOn(kind, instance)) showNote(note);
      const { instance: schema, packing } = kind;
      const sizes = Object.keys(schema.tables).map(
        (table) => `${table} ${packing?.rowCount(instance, table) ?? rowsOf(instance, table).length}`,
      );
      console.log(`${file} is a valid ${instance.kind} instance. Rows: ${sizes.join(', ')}.`);
    });
}

export function addCheck(program: Command): void {
  instanceCommand(program, 'check')
    .argument('<result>', 'a result.json, a plan as a workbook or CSV files, or a .sol file of the exported model')
    .description('check the plan in a result against every rule')
    .option('--formulation <name>', 'for a .sol file: the model that was exported')
    .action(async (file: string, planFile: string, flags: InstanceFlags & { formulation?: string }) => {
      const { kind, instance } = await openInstanceArgument(file, flags);
      const { readPlanFile } = await import('../plan-file.ts');
      const { plan, settings, objective: claimed } = await readPlanFile(planFile, kind, instance, flags);
      const { objective, violations } = await inFile(planFile, () => checkPlan(kind, instance, plan, settings));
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
