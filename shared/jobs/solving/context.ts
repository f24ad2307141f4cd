import type { Context, Incumbent } from '../../methods/method.ts';
import { flipSense, type Plan, type Problem } from '../../methods/problem.ts';
import type { HighsOptions } from '../../model/solver.ts';
import { now } from '../../support/time.ts';
import type { FromThread, ThreadRequest } from '../protocol.ts';
import { inUnits, merge, nothingKnown, type Standing } from '../standing.ts';
import type { Workspace } from './workspace.ts';

/** A thread's copy of the job's standing, and its line to the outside. Here it is in the problem's units, and there in the user's. */
export class LocalStanding {
  onGain?: (source: string, before: Standing, after: Standing) => void;
  standing: Standing;

  constructor(
    readonly request: ThreadRequest,
    readonly workspace: Workspace,
    standing: Standing = nothingKnown,
  ) {
    const { units, doubt } = workspace.problem;
    // A user's gap is never a share of more than 1 when the cost is nothing, however large the costs are.
    this.standing = { ...this.fromUser(standing), doubt, unit: units && Math.min(1, 1 / units.cost) };
  }

  get isStopped(): boolean {
    return Atomics.load(this.request.stopFlag, 0) !== 0;
  }

  hear(news: Standing, source: string): void {
    this.learn(this.fromUser(news), source);
  }

  /** Each piece of news says how sure it is, since any of them may be the one that ends the job. */
  publish(news: Standing, source: string): void {
    if (!this.learn(news, source)) return;
    const { units } = this.workspace.problem;
    const standing = { ...news, doubt: this.standing.doubt, unit: this.standing.unit };
    this.post({ type: 'standing', standing: units ? inUnits(standing, units.cost, units.toUser) : standing, source });
  }

  /** Returns whether it was news. */
  private learn(news: Standing, source: string): boolean {
    const before = this.standing;
    this.standing = merge(before, news);
    if (this.standing === before) return false;
    this.onGain?.(source, before, this.standing);
    return true;
  }

  private fromUser(standing: Standing): Standing {
    const { units } = this.workspace.problem;
    return units ? inUnits(standing, 1 / units.cost, units.fromUser) : standing;
  }

  post(message: FromThread): void {
    this.request.port.postMessage(message);
  }
}

export class SolveContext implements Context {
  readonly problem: Problem;
  readonly gap: number;

  constructor(
    protected readonly localStanding: LocalStanding,
    protected readonly source: string,
    protected readonly deadline: number,
  ) {
    this.problem = localStanding.workspace.problem;
    this.gap = localStanding.request.job.options.gap;
  }

  get highsOptions(): HighsOptions {
    return this.localStanding.workspace.highsOptions;
  }

  get best(): Incumbent | undefined {
    return this.localStanding.standing.best;
  }

  secondsLeft(): number {
    return this.localStanding.isStopped ? 0 : Math.max(0, this.deadline - now());
  }

  /** The only door for plans: none is published unchecked, or at any cost but the evaluator's. */
  offer(plan: Plan, recourse?: number): number {
    const { objective, breakdown, violations, tieBreak } = this.problem.evaluate(plan, recourse);
    if (violations.length > 0 || !Number.isFinite(objective)) return Infinity;
    const cost = flipSense(this.problem, objective);
    this.localStanding.publish({ ...nothingKnown, best: { plan, cost, breakdown, tieBreak } }, this.source);
    return cost;
  }

  prove(bound: number): void {
    if (!(bound > -Infinity)) return;
    this.localStanding.publish({ bound, bounds: { [this.source]: bound } }, this.source);
  }

  proveUnbounded(): void {
    this.localStanding.publish({ ...nothingKnown, unbounded: true }, this.source);
  }

  cached<Value>(key: string, make: () => Value): Value {
    const { cache } = this.localStanding.workspace;
    if (!cache.has(key)) cache.set(key, make());
    return cache.get(key) as Value;
  }
}
