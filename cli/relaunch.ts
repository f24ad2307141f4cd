import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { addressSpaceLimit, thriftyFlag, tooLittleAddressSpace } from '../shared/support/address-space.ts';
import { exitCodes } from './exit-codes.ts';

export function needsRelaunch(): boolean {
  const canHelp = process.allowedNodeEnvironmentFlags.has(thriftyFlag) && !process.execArgv.includes(thriftyFlag);
  return canHelp && addressSpaceLimit() < Infinity;
}

/** Runs this command again in a Node that is sparing with addresses, and returns its exit code. */
export async function relaunch(): Promise<number> {
  process.execArgv.push(thriftyFlag);
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    // Each arena of malloc reserves 64 MB.
    env: { MALLOC_ARENA_MAX: '1', ...process.env },
    // Out of the terminal's group, so that one Ctrl-C reaches it once.
    detached: true,
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  if (['SIGABRT', 'SIGTRAP', 'SIGILL'].includes(signal)) throw tooLittleAddressSpace();
  return code ?? exitCodes.failure;
}
