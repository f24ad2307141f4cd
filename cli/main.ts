#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { CommanderError } from 'commander';
import { toFailure } from '../shared/support/errors.ts';
import { exitCodes } from './arguments.ts';
import { createProgram } from './program.ts';

// V8 optimises wasm functions so eagerly that a small solve spends longer on that than on solving, and cannot exit
// before it is done. Hot functions still pass this mark within milliseconds.
setFlagsFromString('--wasm-tiering-budget=50000000');

try {
  await createProgram().parseAsync();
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
