import { existsSync } from 'node:fs';
import type { Instance } from '../shared/instances/instance.ts';
import { type GivenPlan, type PlanReading, readPlan } from '../shared/instances/read-plan.ts';
import type { SolveOptions } from '../shared/jobs/options.ts';
import type { Kind } from '../shared/planning/kind.ts';
import { openFile } from './files.ts';

/** A plan in any of its formats. In a folder, the CSV files count, since they are what a planner edits. */
export async function readPlanFile(
  path: string,
  kind: Kind,
  instance: Instance,
  how: PlanReading = {},
): Promise<GivenPlan> {
  return readPlan(kind, instance, await openFile(path), how);
}

/** Users name a stored job wherever they may name a file. Every id has eight hexadecimal digits at its end. */
export function namesJob(text: string): boolean {
  return /^[\w-]*[\da-f]{8}$/.test(text) && !existsSync(text);
}

/** Reads a start that is given as a path. */
export async function readStart(
  start: SolveOptions['start'],
  kind: Kind,
  instance: Instance,
  onNote?: (note: string) => void,
): Promise<SolveOptions['start']> {
  if (typeof start !== 'string' || namesJob(start)) return start;
  return readPlanFile(start, kind, instance, { isEarlier: true, onNote });
}
