#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { toFailure } from '../shared/support/errors.ts';
import { exitCodes } from './arguments.ts';
import { addBench } from './commands/bench.ts';
import { addDeploy } from './commands/deploy.ts';
import { addExport, addGenerate } from './commands/export.ts';
import { addCheck, addValidate } from './commands/inspect.ts';
import { addJobs } from './commands/jobs.ts';
import { addKinds } from './commands/kinds.ts';
import { addProject } from './commands/project.ts';
import { addServe } from './commands/serve.ts';
import { addSolve } from './commands/solve.ts';
import { addTemplate } from './commands/template.ts';

// V8 optimises wasm functions so eagerly that a small solve spends longer on that than on solving, and cannot exit
// before it is done. Hot functions still pass this mark within milliseconds.
setFlagsFromString('--wasm-tiering-budget=50000000');

const program = new Command('lotfan').description(manifest.description).version(manifest.version).exitOverride();
addSolve(program);
addValidate(program);
addCheck(program);
addExport(program);
addGenerate(program);
addTemplate(program);
addKinds(program);
addJobs(program);
addBench(program);
addProject(program);
addServe(program);
addDeploy(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? 0 : exitCodes.badInput;
  } else {
    const { message, badInput } = toFailure(error);
    console.error(process.env.LOTFAN_DEBUG ? error : `error: ${message}`);
    process.exitCode = badInput ? exitCodes.badInput : exitCodes.failure;
  }
}
