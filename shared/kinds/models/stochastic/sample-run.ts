import type { Context, Run, Task } from '../../../methods/method.ts';
import { onSide, SideRun, type Sides } from '../../../methods/side-run.ts';
import type { StochasticProblem } from './problem.ts';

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

const samples: Sides<number, StochasticProblem> = {
  suffix: 'on a sample',
  problem: (outside, sample) => outside.sample(sample),
  cached<Value>(outside: Context<StochasticProblem>, sample: number, name: string, make: () => Value): Value {
    const cache = outside.cached('samples', () => new WarmSamples()).cacheOf(sample);
    if (!cache.has(name)) cache.set(name, make());
    return cache.get(name) as Value;
  },
};

export function onSample(task: Task<never, unknown, StochasticProblem>): Task<never, unknown, StochasticProblem> {
  return onSide(samples, task);
}

/** Lets any method solve a sample as if it were the job's problem. A sample that a shift cuts short starts afresh. */
export class SampleRun<State> extends SideRun<State, number, StochasticProblem> {
  constructor(run: Run<unknown, StochasticProblem>, sample: number) {
    super(run, { sides: samples, key: sample, findings: { bound: -Infinity } });
  }
}
