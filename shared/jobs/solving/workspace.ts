import type { Method } from '../../methods/method.ts';
import type { Problem } from '../../methods/problem.ts';
import { type Instance, problemOf } from '../../problems/instance.ts';
import { kindNamed, methodNamed } from '../../problems/registry.ts';
import type { JobData } from '../protocol.ts';

/** What a thread keeps warm for one job. */
export interface Workspace {
  problem: Problem;
  method: Method;
  cache: Map<string, unknown>;
  users: number;
}

const idleWorkspacesKept = 1;
const workspaces = new Map<string, Workspace>();

export async function withWorkspace<Value>(
  job: JobData,
  use: (workspace: Workspace) => Promise<Value>,
): Promise<Value> {
  const workspace = workspaces.get(job.id) ?? openWorkspace(job);
  // Inserting it anew keeps the map in order of last use.
  workspaces.delete(job.id);
  workspaces.set(job.id, workspace);
  workspace.users++;
  const idle = [...workspaces].filter(([, { users }]) => users === 0);
  for (const [id, { cache }] of idle.slice(0, -idleWorkspacesKept)) {
    for (const value of cache.values()) (value as { dispose?(): void } | undefined)?.dispose?.();
    workspaces.delete(id);
  }
  try {
    return await use(workspace);
  } finally {
    workspace.users--;
  }
}

/** For when the wasm module that their solvers live in is being thrown away. */
export function dropWorkspaces(): void {
  workspaces.clear();
}

/** It was checked when the job was submitted. */
export function instanceOf({ instance }: JobData): Instance {
  return JSON.parse(Buffer.from(instance.buffer).toString());
}

function openWorkspace(job: JobData): Workspace {
  const [instance, { options }] = [instanceOf(job), job];
  const method = methodNamed(kindNamed(instance.kind), options.method);
  return { problem: problemOf(instance, options.settings), method, cache: new Map(), users: 0 };
}
