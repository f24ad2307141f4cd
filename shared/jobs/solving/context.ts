import type { Context, Incumbent } from '../../methods/method.ts';
import { flipSense, type Plan, type Problem } from '../../methods/problem.ts';
import { now } from '../../support/time.ts';
import type { FromThread, ThreadRequest } from '../protocol.ts';
import { merge, nothingKnown, type Standing } from '../standing.ts';
import type { Workspace } from './workspace.ts';

/** A thread's copy of the job's standing, and its line to the outside. */
export class Board {
  onGain?: (source: string, before: Standing, after: Standing) => void;

  constructor(
    readonly request: ThreadRequest,
    readonly workspace: Workspace,
    public standing: Standing = nothingKnown,
  ) {}

  get isStopped(): boolean {
    return Atomics.load(this.request.stopFlag, 0) !== 0;
  }

  /** Returns whether it was news. */
  hear(news: Standing, source: string): boolean {
    const before = this.standing;
    this.standing = merge(before, news);
    if (this.standing === before) return false;
    this.onGain?.(source, before, this.standing);
    return true;
  }

  publish(standing: Standing, source: string): void {
    if (this.hear(standing, source)) this.post({ type: 'standing', standing, source });
  }

  post(message: FromThread): void {
    this.request.port.postMessage(message);
  }
}

export class SolveContext implements Context {
  readonly problem: Problem;
  readonly gap: number;

  constructor(
    protected readonly board: Board,
    protected readonly source: string,
    protected readonly deadline: number,
  ) {
    this.problem = board.workspace.problem;
    this.gap = board.request.job.options.gap;
  }

  get best(): Incumbent | undefined {
    return this.board.standing.best;
  }

  secondsLeft(): number {
    return this.board.isStopped ? 0 : Math.max(0, this.deadline - now());
  }

  /** The only door for plans: none is published unchecked, or at any cost but the evaluator's. */
  offer(plan: Plan, recourse?: number): number {
    const { objective, breakdown, violations } = this.problem.evaluate(plan, recourse);
    if (violations.length > 0 || !Number.isFinite(objective)) return Infinity;
    const cost = flipSense(this.problem, objective);
    this.board.publish({ ...nothingKnown, best: { plan, cost, breakdown } }, this.source);
    return cost;
  }

  prove(bound: number): void {
    this.board.publish({ bound }, this.source);
  }

  proveUnbounded(): void {
    this.board.publish({ ...nothingKnown, unbounded: true }, this.source);
  }

  cached<Value>(key: string, make: () => Value): Value {
    const { cache } = this.board.workspace;
    if (!cache.has(key)) cache.set(key, make());
    return cache.get(key) as Value;
  }
}
