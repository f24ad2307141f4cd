import { packCount, retimed } from '../../jobs/pacing.ts';
import { endOf, startOf, type TimedRound } from '../../jobs/timeline.ts';
import type { Usage } from '../../jobs/usage.ts';
import { groupBy, range, splitEvenly, sum } from '../../support/arrays.ts';
import { Clock, Pool } from './clock.ts';
import { Fleet, type Latencies } from './fleet.ts';

export interface Recording {
  rounds: TimedRound[];
  /** The whole job's. */
  seconds: number;
  mayRunInPlace: boolean;
  /** How finely a round can be cut, for a method that batches its work by the number of workers. */
  pieces?: number;
}

export interface Replayed {
  seconds: number;
  workersUsed: number;
  /** The orchestrator's time in the master and in tasks that it kept. */
  ownSeconds: number;
  /** The orchestrator's time in sending packs and looking for results. */
  requestSeconds: number;
  /** The workers' time, and the requests for packs. */
  usage: Usage;
}

/** How long the same tasks would take with other workers and latencies, under the orchestrator's own rules. */
export async function replay(recording: Recording, workers: number, latencies: Latencies): Promise<Replayed> {
  const story = new Replay(recording, workers, latencies);
  const { clock, fleet } = story;
  await clock.run(story.playJob());
  const { workersUsed, requestSeconds, usage } = fleet;
  return { seconds: clock.now, workersUsed, ownSeconds: story.ownSeconds, requestSeconds, usage };
}

/** A round under way, and when it ended in the recording. */
interface Played {
  round: TimedRound;
  end: number;
  over: Promise<unknown>;
}

class Replay {
  readonly clock = new Clock();
  readonly fleet: Fleet;
  ownSeconds = 0;
  private readonly slots: Pool<number>;
  private readonly methodThread = new Pool([0]);
  private readonly secondsPerTask = new Map<string, number>();

  constructor(
    private readonly recording: Recording,
    private readonly workers: number,
    private readonly latencies: Latencies,
  ) {
    // The first pack waited for its worker to read the instance.
    const [first] = recording.rounds.find(({ way, repeats }) => way !== 'in-place' && repeats === 1)?.packs ?? [];
    this.fleet = new Fleet(this.clock, latencies, workers, first ? first.back - first.sent - first.seconds : 0);
    this.slots = new Pool(range(workers));
  }

  /**
   * A round waits for those of its branch that had ended when it began, and a branch's first for those of all.
   * Calls are the exception, in a branch that had several out at once: they are taken to be independent.
   */
  async playJob(): Promise<void> {
    const { rounds, seconds } = this.recording;
    await this.clock.sleep(startOf(rounds[0]) - rounds[0].masterSeconds / rounds[0].repeats);
    const branches = groupBy(rounds, ({ branch }) => branch);
    const inLanes = new Set([...branches].filter(([, own]) => hasOverlappingCalls(own)).map(([branch]) => branch));
    const played: Played[] = [];
    const latest = new Map<string, { gate: Promise<unknown>; open: Played[] }>();
    for (const round of rounds) {
      const isLane = ({ way, branch }: TimedRound): boolean => way === 'call' && inLanes.has(branch);
      const start = startOf(round);
      const before = latest.get(round.branch) ?? { gate: allOver(played.filter(({ end }) => end <= start)), open: [] };
      const ended = before.open.filter((other) => other.end <= start);
      const awaited = new Set(ended.filter((other) => !isLane(round) || !isLane(other.round)));
      const gate = Promise.all([before.gate, allOver([...awaited])]);
      const entry = { round, end: endOf(round), over: gate.then(() => this.playRepeats(round, isLane(round))) };
      played.push(entry);
      latest.set(round.branch, { gate, open: [...before.open.filter((other) => !awaited.has(other)), entry] });
    }
    await allOver(played);
    await this.clock.sleep(seconds - Math.max(...played.map(({ end }) => end)));
  }

  private async playRepeats(round: TimedRound, areIndependent: boolean): Promise<void> {
    if (areIndependent) await Promise.all(range(round.repeats).map(() => this.playRound(round)));
    else for (const _ of range(round.repeats)) await this.playRound(round);
  }

  private async playRound({ task, way, repeats, masterSeconds, packs }: TimedRound): Promise<void> {
    const [count, seconds, bytes] = (['count', 'seconds', 'bytes'] as const).map(
      (figure) => sum(packs.map((pack) => pack[figure])) / repeats,
    );
    if (way === 'call') {
      return this.slots.use(async () => {
        await this.compute(masterSeconds / repeats);
        await this.fleet.trip(seconds, bytes);
      });
    }

    await this.compute(masterSeconds / repeats);
    const { pieces = 0, mayRunInPlace } = this.recording;
    const tasks = Math.max(1, Math.round(count), Math.min(pieces, this.workers));
    const size = { count: tasks, workers: this.workers, secondsEach: this.secondsPerTask.get(task), mayRunInPlace };
    const parts = packCount(size, this.latencies.timing.roundTrip);
    const time = (each: number): unknown => this.secondsPerTask.set(task, retimed(this.secondsPerTask.get(task), each));
    if (parts === 0) return this.compute(seconds).then(() => void time(seconds / tasks));
    // Each task takes the mean time of the recorded pack that it was in, which keeps what is known of their spread.
    const weights = range(tasks).map((at) => packs[Math.floor((at * packs.length) / tasks)].seconds + 1e-9);
    const scale = seconds / sum(weights);
    const trips = splitEvenly(weights, parts).map((part) =>
      this.slots.use(async () => {
        await this.fleet.trip(scale * sum(part), (bytes / count) * part.length);
        time((scale * sum(part)) / part.length);
      }),
    );
    await Promise.all(trips);
  }

  private compute(seconds: number): Promise<void> {
    this.ownSeconds += seconds;
    return this.methodThread.use(() => this.clock.sleep(seconds));
  }
}

function allOver(played: Played[]): Promise<unknown> {
  return Promise.all(played.map(({ over }) => over));
}

function hasOverlappingCalls(rounds: TimedRound[]): boolean {
  const calls = rounds.filter(({ way }) => way === 'call');
  return calls.some((call, index) => index > 0 && startOf(call) < endOf(calls[index - 1]));
}
