#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { toFailure } from '../shared/support/errors.ts';
import { diskFault } from './disk-faults.ts';
import { exitCodes } from './exit-codes.ts';
import { startThreadEarly, takeEarlyThread } from './local/early-thread.ts';
import { needsRelaunch, relaunch } from './relaunch.ts';

// V8 optimises wasm functions so eagerly that a small solve spends longer on that than on solving, and cannot exit
// before it is done. Hot functions still pass this mark within milliseconds.
setFlagsFromString('--wasm-tiering-budget=50000000');

// Progress that nobody reads must not end a solve. A lost answer must not pass for a delivered one.
process.stderr.on('error', () => {});
process.stdout.once('error', (error) => {
  process.stdout.on('error', () => {});
  console.error(`error: cannot write to standard output: ${diskFault(error) ?? error.message}`);
  process.once('exit', (code) => {
    process.exitCode = code || exitCodes.failure;
  });
});

try {
  if (needsRelaunch()) process.exitCode = await relaunch();
  else {
    startThreadEarly(process.argv.slice(2));
    await (await import('./program.ts')).runProgram();
  }
} catch (error) {
  const { message, badInput } = toFailure(error);
  console.error(process.env.LOTFAN_DEBUG ? error : `error: ${message}`);
  process.exitCode = badInput ? exitCodes.badInput : exitCodes.failure;
} finally {
  await takeEarlyThread()?.close();
}
