import { z } from 'zod';
import { minBy, range } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import { Random } from '../../support/random.ts';
import { type Incumbent, inLoops, type Method, type Run } from '../method.ts';
import { setting } from '../settings.ts';
import { anneal, type Cooling } from './anneal.ts';
import { CoolingSchedule } from './cooling-schedule.ts';
import { mergeWindows } from './merge.ts';
import { Population } from './population.ts';
import { tiling } from './windowed-walker.ts';

const settings = z.object({
  heat: setting.positive("multiplies the kind's first temperature").default(1),
  chill: setting.positive("multiplies the kind's last temperature").default(1),
});

interface State {
  seconds: number;
  positions: (Incumbent | undefined)[];
}

/** A chain this many temperatures behind its rival is unlikely to catch up, and joins it. */
const hopelessLag = 10;
/** What the clashes at a window's edges may cost, in temperatures. Later moves mend them. */
const edgeAllowance = 30;
/** The end of the slow cooling works on the job's best plan, whichever method found it. */
const polishFrom = 0.95;

export const search: Method<z.infer<typeof settings>, State> = {
  name: 'search',
  summary: 'annealing chains that exchange the best parts of their plans',
  exact: false,
  settings,
  tasks: [anneal, mergeWindows],
  async solve(run, { heat, chill }) {
    const { landscape } = run.problem;
    if (!landscape) throw new InputError('this problem has no moves to search with');
    const seconds = Math.max(run.resumed?.seconds ?? 0, run.budgetLeft());
    const schedule = new CoolingSchedule(run, seconds, (cost) => {
      const { first, last } = landscape.temperatures(cost);
      return { first: heat * first, last: chill * last };
    });
    const chains = new Chains(run, schedule);
    await inLoops(run.workers, async (chain) => {
      while (run.active() && (await chains.advance(chain))) {
        run.count('rounds');
        run.checkpoint(() => ({ seconds, positions: chains.population.positions }));
      }
    });
  },
};

/** One chain per worker at first. Once plans prove large, there are fewer, each with a worker for each of its windows. */
class Chains {
  readonly population: Population;
  private readonly random: Random;
  /** Undefined until a walker has said that it knows windows. */
  private mostWindows?: number;

  constructor(
    private readonly run: Run<State>,
    private readonly schedule: CoolingSchedule,
  ) {
    this.population = new Population(run.resumed?.positions ?? []);
    this.random = new Random(run.seed + Math.round(run.budgetLeft()));
  }

  private get count(): number {
    return Math.ceil(this.run.workers / (this.mostWindows ?? 1));
  }

  /** False once the chain has ended. */
  async advance(chain: number): Promise<boolean> {
    const { run, count, population } = this;
    if (chain >= count) return false;
    const windows = Math.floor((run.workers + chain) / count);
    const shared = windows > 1 ? this.startOf(chain).from : undefined;
    const end = await (shared
      ? this.inWindows(shared, windows)
      : this.cool(() => {
          const { from, donor } = this.startOf(chain);
          return { from: from?.plan, donor: this.mostWindows ? donor?.plan : undefined };
        }));
    if (end) population.record(chain, end);
    return end !== undefined;
  }

  private startOf(chain: number): { from?: Incumbent; donor?: Incumbent } {
    const { best } = this.run;
    const { cooled, temperatures } = this.schedule.next();
    const { own = best, rival } = this.population.pair(chain, this.count, this.random);
    if (cooled >= polishFrom && best) return { from: best, donor: own };
    const isHopeless = own && rival && own.cost > rival.cost + hopelessLag * temperatures.first;
    return isHopeless ? { from: rival, donor: own } : { from: own, donor: rival };
  }

  /** `start` is asked when a worker is free. */
  private async cool(start: () => Pick<Cooling, 'from' | 'donor' | 'window'>): Promise<Incumbent | undefined> {
    const { run } = this;
    const { end, moves, mostWindows } = await run.call(anneal, () => ({
      ...start(),
      ...this.schedule.next(),
      costToBeat: run.best?.cost ?? Infinity,
      seed: this.random.seed(),
    }));
    run.count('moves', moves);
    this.mostWindows ??= mostWindows;
    return end;
  }

  private async inWindows(from: Incumbent, count: number): Promise<Incumbent | undefined> {
    const { run, random } = this;
    const windows = tiling(count, random);
    const ends = await Promise.all(windows.map((window) => this.cool(() => ({ from: from.plan, window }))));
    const best = minBy(range(count), (index) => ends[index]?.cost ?? Infinity) ?? 0;
    const slack = edgeAllowance * this.schedule.next().temperatures.first;
    const parts = ends.flatMap((end, index) =>
      end && index !== best
        ? { plan: end.plan, window: windows[index], allowance: Math.max(0, end.cost - from.cost) + slack }
        : [],
    );
    const merged = await run.call(mergeWindows, () => ({
      into: (ends[best] ?? from).plan,
      parts,
      seed: random.seed(),
    }));
    run.count('merges', parts.length);
    return merged;
  }
}
