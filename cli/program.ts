import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addBench } from './commands/bench.ts';
import { addCompare } from './commands/compare.ts';
import { addDeploy } from './commands/deploy.ts';
import { addDoctor } from './commands/doctor.ts';
import { addExport, addGenerate } from './commands/export.ts';
import { addCheck, addValidate } from './commands/inspect.ts';
import { addJobs } from './commands/jobs.ts';
import { addKinds } from './commands/kinds.ts';
import { addProject } from './commands/project.ts';
import { addRoll } from './commands/roll.ts';
import { addServe } from './commands/serve.ts';
import { addSolve } from './commands/solve.ts';
import { addTemplate } from './commands/template.ts';
import { exitCodes } from './exit-codes.ts';

export function createProgram(): Command {
  const program = new Command('lotfan').description(manifest.description).version(manifest.version).exitOverride();
  addSolve(program);
  addValidate(program);
  addCheck(program);
  addRoll(program);
  addCompare(program);
  addExport(program);
  addGenerate(program);
  addTemplate(program);
  addKinds(program);
  addJobs(program);
  addBench(program);
  addProject(program);
  addServe(program);
  addDeploy(program);
  addDoctor(program);
  return program;
}

export async function runProgram(): Promise<void> {
  try {
    await createProgram().parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? 0 : exitCodes.badInput;
  }
}
