import type { Method } from '../../methods/method.ts';
import type { Problem } from '../../methods/problem.ts';
import { type Instance, notesOn, problemToSolve } from '../../problems/instance.ts';
import { kindNamed, methodNamed } from '../../problems/registry.ts';
import type { JobData } from '../protocol.ts';
import { openInstance } from '../stored-instance.ts';

/** What a thread keeps warm for one job. */
export interface Workspace {
  problem: Problem;
  /** On the instance, for the result. */
  notes: string[];
  method: Method;
  cache: Map<string, unknown>;
  users: number;
}

const idleWorkspacesKept = 1;

/** One thread's workspaces, by job. */
export class Workspaces {
  private readonly open = new Map<string, Workspace>();

  async use<Value>(job: JobData, action: (workspace: Workspace) => Promise<Value>): Promise<Value> {
    const workspace = this.open.get(job.id) ?? openWorkspace(job);
    // Inserting it anew keeps the map in order of last use.
    this.open.delete(job.id);
    this.open.set(job.id, workspace);
    workspace.users++;
    this.disposeIdle(idleWorkspacesKept);
    try {
      return await action(workspace);
    } finally {
      workspace.users--;
    }
  }

  disposeIdle(kept = 0): void {
    const idle = [...this.open].filter(([, { users }]) => users === 0);
    for (const [id, { cache }] of idle.slice(0, Math.max(0, idle.length - kept))) {
      for (const value of cache.values()) (value as { dispose?(): void } | undefined)?.dispose?.();
      this.open.delete(id);
    }
  }

  /** For when the wasm module that their solvers live in is being thrown away. */
  drop(): void {
    this.open.clear();
  }
}

/** It was checked when the job was submitted. */
export function instanceOf({ id, instance }: JobData): Instance {
  return openInstance(id.split(' ')[0], instance);
}

function openWorkspace(job: JobData): Workspace {
  const [instance, { options }] = [instanceOf(job), job];
  const method = methodNamed(kindNamed(instance.kind), options.method);
  return {
    problem: problemToSolve(instance, options.settings),
    notes: notesOn(instance),
    method,
    cache: new Map(),
    users: 0,
  };
}
