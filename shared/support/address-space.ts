import { readFileSync } from 'node:fs';

/** In bytes: what `ulimit -v` allows this process. Infinity where there is no limit, or no way to tell. */
export function addressSpaceLimit(): number {
  try {
    return Number(/^Max address space\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** Without this flag, Node reserves 10 GB of addresses for each thread's HiGHS, though it never uses them. */
export const thriftyFlag = '--disable-wasm-trap-handler';

export function tooLittleAddressSpace(): Error {
  const limit = `${(addressSpaceLimit() / 2 ** 30).toFixed(1)} GB`;
  const remedy = process.execArgv.includes(thriftyFlag) ? 'use fewer workers' : `run node with ${thriftyFlag}`;
  return new Error(`the solver ran out of address space, which ulimit -v holds to ${limit}; raise it, or ${remedy}`);
}
