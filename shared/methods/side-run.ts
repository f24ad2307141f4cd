import * as tolerance from '../model/tolerances.ts';
import { type Context, type Incumbent, Interrupted, type Run, relativeGap, type Share, type Task } from './method.ts';
import { flipSense, type Plan, type Problem } from './problem.ts';

/** Problems that a job solves on the side, such as samples or independent parts. A `Key` is plain data that names one. */
export interface Sides<Key, P extends Problem> {
  /** Follows the names of their tasks, as in "price on a sample". */
  suffix: string;
  problem(outside: P, key: Key): P;
  /** Keeps a value, as `Context.cached` does, for one of them alone. */
  cached<Value>(outside: Context<P>, key: Key, name: string, make: () => Value): Value;
  /** Whether their methods save checkpoints. Each then needs a branch of its own. */
  isResumable?: boolean;
}

/** What is known of one side problem. None of it is published, since it need not hold for the job's own. */
export interface Findings {
  best?: Incumbent;
  bound: number;
  unbounded?: boolean;
}

export interface Side<Key, P extends Problem> {
  sides: Sides<Key, P>;
  key: Key;
  findings: Findings;
  onNews?(): void;
}

interface Answer<Output> {
  output: Output;
  findings: Findings;
}

class SideContext<Key, P extends Problem> implements Context<P> {
  readonly problem: P;
  readonly gap: number;
  readonly findings: Findings;

  constructor(
    private readonly outside: Context<P>,
    protected readonly side: Side<Key, P>,
  ) {
    this.gap = outside.gap;
    this.findings = side.findings;
    this.problem = this.cached('problem', () => side.sides.problem(outside.problem, side.key));
  }

  get best(): Incumbent | undefined {
    return this.findings.best;
  }

  secondsLeft(): number {
    return this.outside.secondsLeft();
  }

  offer(plan: Plan, recourse?: number): number {
    const { objective, violations } = this.problem.evaluate(plan, recourse);
    if (violations.length > 0 || !Number.isFinite(objective)) return Infinity;
    const cost = flipSense(this.problem, objective);
    this.learn({ best: { plan, cost }, bound: -Infinity });
    return cost;
  }

  prove(bound: number): void {
    this.learn({ bound });
  }

  proveUnbounded(): void {
    this.findings.unbounded = true;
  }

  cached<Value>(name: string, make: () => Value): Value {
    return this.side.sides.cached(this.outside, this.side.key, name, make);
  }

  protected learn({ best, bound, unbounded }: Findings): void {
    const { findings } = this;
    const isCheaper = best !== undefined && best.cost < (findings.best?.cost ?? Infinity);
    const isHigher = bound > findings.bound;
    if (isCheaper) findings.best = best;
    if (isHigher) findings.bound = bound;
    findings.unbounded ||= unbounded;
    if (isCheaper || isHigher) this.side.onNews?.();
  }
}

/** The task as it runs on a side problem: what it would publish comes back with its output. */
export function onSide<Key, Input, Output, P extends Problem>(
  sides: Sides<Key, P>,
  task: Task<Input, Output, P>,
): Task<{ key: Key; input: Input }, Answer<Output>, P> {
  return {
    name: `${task.name} ${sides.suffix}`,
    run({ key, input }, outside) {
      const context = new SideContext(outside, { sides, key, findings: { bound: -Infinity } });
      return { output: task.run(input, context), findings: context.findings };
    },
  };
}

/** A method's state may have pruned by a plan, so the two are saved together. */
interface Saved<State> {
  state: State;
  findings: Findings;
}

/** Lets any method solve a side problem as if it were the job's own, on the job's workers. */
export class SideRun<State, Key, P extends Problem> extends SideContext<Key, P> implements Run<State, P> {
  readonly resumed: State | undefined;
  readonly workers: number;
  readonly seed: number;
  readonly roundTrip: number;

  constructor(
    private readonly run: Run<unknown, P>,
    side: Side<Key, P>,
  ) {
    super(run, side);
    ({ workers: this.workers, seed: this.seed, roundTrip: this.roundTrip } = run);
    const saved = side.sides.isResumable ? (run.resumed as Saved<State> | undefined) : undefined;
    this.resumed = saved?.state;
    if (saved) this.learn(saved.findings);
  }

  get bound(): number {
    return Math.min(this.findings.bound, this.best?.cost ?? Infinity);
  }

  get isSolved(): boolean {
    const gap = relativeGap(this.best?.cost ?? Infinity, this.bound);
    return this.findings.unbounded || this.bound === Infinity || gap <= Math.max(this.gap, tolerance.leastGap);
  }

  active(): boolean {
    return this.run.active() && !this.isSolved;
  }

  budgetLeft(): number {
    return this.run.budgetLeft();
  }

  async call<Input, Output>(task: Task<Input, Output, P>, input: () => Input): Promise<Output> {
    const { sides, key } = this.side;
    this.stopIfSolved();
    return this.open(await this.run.call(onSide(sides, task), () => ({ key, input: input() })));
  }

  map<Input, Output>(task: Task<Input, Output, P>, inputs: readonly Input[]): Promise<Output[]> {
    return Promise.all(this.stream(task, inputs));
  }

  stream<Input, Output>(task: Task<Input, Output, P>, inputs: readonly Input[]): Promise<Output>[] {
    const { sides, key } = this.side;
    const wrapped = inputs.map((input) => ({ key, input }));
    const results = this.isSolved
      ? inputs.map(() => Promise.reject(new Interrupted()))
      : this.run.stream(onSide(sides, task), wrapped).map(async (answer) => this.open(await answer));
    for (const result of results) result.catch(() => {});
    return results;
  }

  async breathe(): Promise<void> {
    await this.run.breathe();
    this.stopIfSolved();
  }

  checkpoint(state: () => State): void {
    if (this.side.sides.isResumable) this.run.checkpoint(() => ({ state: state(), findings: this.findings }));
  }

  count(figure: string, amount?: number): void {
    this.run.count(figure, amount);
  }

  note(text: string): void {
    this.run.note(text);
  }

  detail(): void {}

  branch<Inner>(name: string, share?: Share): Run<Inner, P> {
    return new SideRun(this.run.branch(name, share), this.side);
  }

  private open<Output>({ output, findings }: Answer<Output>): Output {
    this.learn(findings);
    return output;
  }

  private stopIfSolved(): void {
    if (this.isSolved) throw new Interrupted();
  }
}
