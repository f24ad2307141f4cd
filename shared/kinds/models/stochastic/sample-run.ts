import {
  type Context,
  type Incumbent,
  Interrupted,
  type Run,
  relativeGap,
  type Share,
  type Task,
} from '../../../methods/method.ts';
import { flipSense, type Plan } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import type { StochasticProblem } from './problem.ts';
import type { StagePlan } from './schema.ts';

/** What is known of one sample. None of it is published, since it need not hold for the whole distribution. */
export interface Findings {
  best?: Incumbent;
  bound: number;
  unbounded?: boolean;
}

interface OnSample<Input> {
  sample: number;
  input: Input;
}

interface Answer<Output> {
  output: Output;
  findings: Findings;
}

/** The solvers of a few samples. A straggler may still want the one before. */
class WarmSamples {
  private readonly samples = new Map<number, Map<string, unknown>>();

  cacheOf(sample: number): Map<string, unknown> {
    const cache = this.samples.get(sample) ?? new Map();
    this.samples.set(sample, cache);
    this.release((other) => other < sample - 1);
    return cache;
  }

  dispose(): void {
    this.release(() => true);
  }

  private release(isStale: (sample: number) => boolean): void {
    for (const [sample, cache] of this.samples) {
      if (!isStale(sample)) continue;
      for (const value of cache.values()) (value as { dispose?(): void } | undefined)?.dispose?.();
      this.samples.delete(sample);
    }
  }
}

class SampleContext implements Context<StochasticProblem> {
  readonly problem: StochasticProblem;
  readonly gap: number;

  constructor(
    private readonly outside: Context<StochasticProblem>,
    protected readonly sample: number,
    readonly findings: Findings = { bound: -Infinity },
  ) {
    this.gap = outside.gap;
    this.problem = this.cached('problem', () => outside.problem.sample(sample));
  }

  get best(): Incumbent | undefined {
    return this.findings.best;
  }

  secondsLeft(): number {
    return this.outside.secondsLeft();
  }

  offer(plan: Plan, recourse?: number): number {
    const { objective, violations } = this.problem.evaluate(plan as StagePlan, recourse);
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

  cached<Value>(key: string, make: () => Value): Value {
    const cache = this.outside.cached('samples', () => new WarmSamples()).cacheOf(this.sample);
    if (!cache.has(key)) cache.set(key, make());
    return cache.get(key) as Value;
  }

  protected learn({ best, bound, unbounded }: Findings): void {
    const { findings } = this;
    if (best && best.cost < (findings.best?.cost ?? Infinity)) findings.best = best;
    findings.bound = Math.max(findings.bound, bound);
    findings.unbounded ||= unbounded;
  }
}

/** The task as it runs on a sample: what it would publish comes back with its output. */
export function onSample<Input, Output>(
  task: Task<Input, Output, StochasticProblem>,
): Task<OnSample<Input>, Answer<Output>, StochasticProblem> {
  return {
    name: `${task.name} on a sample`,
    run({ sample, input }, outside) {
      const context = new SampleContext(outside, sample);
      return { output: task.run(input, context), findings: context.findings };
    },
  };
}

/** Lets any method solve a sample as if it were the job's problem. A sample that a shift cuts short starts afresh. */
export class SampleRun<State> extends SampleContext implements Run<State, StochasticProblem> {
  readonly resumed = undefined;
  readonly workers: number;
  readonly seed: number;
  readonly roundTrip: number;

  constructor(
    private readonly run: Run<unknown, StochasticProblem>,
    sample: number,
    findings?: Findings,
  ) {
    super(run, sample, findings);
    ({ workers: this.workers, seed: this.seed, roundTrip: this.roundTrip } = run);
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

  async call<Input, Output>(task: Task<Input, Output, StochasticProblem>, input: () => Input): Promise<Output> {
    this.stopIfSolved();
    return this.open(await this.run.call(onSample(task), () => ({ sample: this.sample, input: input() })));
  }

  map<Input, Output>(task: Task<Input, Output, StochasticProblem>, inputs: readonly Input[]): Promise<Output[]> {
    return Promise.all(this.stream(task, inputs));
  }

  stream<Input, Output>(task: Task<Input, Output, StochasticProblem>, inputs: readonly Input[]): Promise<Output>[] {
    const wrapped = inputs.map((input) => ({ sample: this.sample, input }));
    const results = this.isSolved
      ? inputs.map(() => Promise.reject(new Interrupted()))
      : this.run.stream(onSample(task), wrapped).map(async (answer) => this.open(await answer));
    for (const result of results) result.catch(() => {});
    return results;
  }

  async breathe(): Promise<void> {
    await this.run.breathe();
    this.stopIfSolved();
  }

  checkpoint(): void {}

  count(figure: string, amount?: number): void {
    this.run.count(figure, amount);
  }

  note(text: string): void {
    this.run.note(text);
  }

  detail(): void {}

  branch<Inner>(name: string, share?: Share): Run<Inner, StochasticProblem> {
    return new SampleRun(this.run.branch(name, share), this.sample, this.findings);
  }

  private open<Output>({ output, findings }: Answer<Output>): Output {
    this.learn(findings);
    return output;
  }

  private stopIfSolved(): void {
    if (this.isSolved) throw new Interrupted();
  }
}
