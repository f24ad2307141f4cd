import type { Catalogue } from '../../instances/catalogue.ts';
import { type Instance, methodNamed, notesOn, problemToSolve } from '../../instances/instance.ts';
import type { Method } from '../../methods/method.ts';
import type { Problem } from '../../methods/problem.ts';
import type { HighsOptions } from '../../model/solver.ts';
import { typedOptions } from '../../model/user-options.ts';
import type { Kind } from '../../planning/kind.ts';
import type { JobData } from '../protocol.ts';
import { openInstance } from '../stored-instance.ts';

/** What a thread keeps warm for one job. */
export interface Workspace {
  kind: Kind;
  /** In the user's own numbers. */
  instance: Instance;
  problem: Problem;
  /** On the instance, for the result. */
  notes: string[];
  method: Method;
  highsOptions: HighsOptions;
  cache: Map<string, unknown>;
  users: number;
}

const idleWorkspacesKept = 1;

/** One thread's workspaces, by job. */
export class Workspaces {
  private readonly open = new Map<string, Workspace>();

  constructor(private readonly catalogue: Catalogue) {}

  async use<Value>(job: JobData, action: (workspace: Workspace) => Promise<Value>): Promise<Value> {
    const opened = this.open.get(job.id) ?? (await this.openFor(job));
    // Another assignment may have opened it meanwhile.
    const workspace = this.open.get(job.id) ?? opened;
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

  private async openFor({ id, instance: bytes, options }: JobData): Promise<Workspace> {
    const instance = await openInstance(this.catalogue, id.split(' ')[0], bytes);
    const kind = await this.catalogue.named(instance.kind);
    const [problem, method] = [problemToSolve(kind, instance, options.settings), methodNamed(kind, options.method)];
    return {
      kind,
      instance,
      problem,
      notes: notesOn(kind, instance),
      method,
      highsOptions: typedOptions(options.highs ?? {}),
      cache: new Map(),
      users: 0,
    };
  }
}
