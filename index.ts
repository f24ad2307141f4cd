import { ForgivingHome, solveLocally } from './cli/local/solve.ts';
import type { Follower } from './shared/jobs/follow.ts';
import type { SolveOptions } from './shared/jobs/options.ts';
import type { Result } from './shared/jobs/record.ts';
import { checkInstance } from './shared/problems/instance.ts';

export { readInstanceFile } from './cli/files.ts';
export { connect } from './cli/remote/connect.ts';
export type { ApiClient } from './shared/api/client.ts';
export type { Follower } from './shared/jobs/follow.ts';
export type { SolveOptions } from './shared/jobs/options.ts';
export type { Job, ProgressEvent, Result } from './shared/jobs/record.ts';
export type { Plan } from './shared/methods/problem.ts';
export type { Instance } from './shared/problems/instance.ts';
export { InputError } from './shared/support/errors.ts';

/** Solves an instance, given in its JSON form, on this machine. Bad input rejects with an `InputError`. */
export async function solve(instance: object, options: SolveOptions & Follower = {}): Promise<Result> {
  const { onProgress, onNote, signal, ...rest } = options;
  const home = new ForgivingHome();
  const result = await solveLocally(checkInstance(instance), rest, { onProgress, onNote, signal }, home);
  if (home.fault) result.notes.push(`${home.fault}, so this job is not stored whole`);
  return result;
}
