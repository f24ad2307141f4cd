import { sum } from '../support/arrays.ts';
import { keys, load, type OnDamage, update } from './objects.ts';
import type { Store } from './store.ts';

/** In seconds. It is a divisor. */
const shortestSpan = 1e-3;

/** Times are seconds on the job's clock. */
export interface TimedPack {
  /** How many tasks it held. */
  count: number;
  sent: number;
  back: number;
  /** Spent solving. For a pack that never came back, all the time that it was away. */
  seconds: number;
  /** Of its inputs. */
  bytes: number;
}

export interface TimedRound {
  task: string;
  method: string;
  /** The part of the method that ran it, such as one chain of windows. */
  branch: string;
  /** A `call` is one task for one worker, a `map` is split among the workers, and `in-place` stays on the orchestrator. */
  way: 'call' | 'map' | 'in-place';
  /** How many successive rounds this stands for; its figures are their totals. Above 1 only in a crowded timeline. */
  repeats: number;
  /** What the orchestrator computed since the round before began, apart from tasks: mostly the master problem. */
  masterSeconds: number;
  packs: TimedPack[];
}

interface SavedTimeline {
  shift: number;
  rounds: TimedRound[];
}

const mostPacks = 4000;

export function startOf({ packs }: TimedRound): number {
  return Math.min(...packs.map(({ sent }) => sent));
}

export function endOf({ packs }: TimedRound): number {
  return Math.max(...packs.map(({ back }) => back));
}

function packsIn(rounds: TimedRound[]): number {
  return sum(rounds.map(({ packs }) => packs.length));
}

/** Rounds of one shape can be joined pack by pack. */
export function shapeOf({ task, branch, way, packs }: TimedRound): string {
  return `${task} ${branch} ${way} ${packs.length}`;
}

export function joinRounds(first: TimedRound, second: TimedRound): TimedRound {
  return {
    ...first,
    repeats: first.repeats + second.repeats,
    masterSeconds: first.masterSeconds + second.masterSeconds,
    packs: first.packs.map((pack, index) => {
      const { count, back, seconds, bytes } = second.packs[index];
      const totals = { count: pack.count + count, seconds: pack.seconds + seconds, bytes: pack.bytes + bytes };
      return { ...totals, sent: pack.sent, back };
    }),
  };
}

/** Joins each round to the latest of its shape that ended before it, where the two span no more than `grain`. */
function coarsen(rounds: TimedRound[], grain: number): TimedRound[] {
  const kept: TimedRound[] = [];
  const open = new Map<string, number[]>();
  for (const round of rounds) {
    const [shape, start, end] = [shapeOf(round), startOf(round), endOf(round)];
    const near = (open.get(shape) ?? []).filter((index) => end - startOf(kept[index]) <= grain);
    const partner = near.findLast((index) => endOf(kept[index]) <= start);
    if (partner === undefined) near.push(kept.push(round) - 1);
    else kept[partner] = joinRounds(kept[partner], round);
    open.set(shape, near);
  }
  return kept;
}

/** When each task of a job ran. It stays small by growing coarser, which keeps every total. */
export class Timeline {
  private packs: number;

  constructor(public rounds: TimedRound[] = []) {
    this.packs = packsIn(rounds);
  }

  /** `rounds` are timed from 1970, and `clockStart` is when the job's clock read 0. */
  add(rounds: TimedRound[], clockStart: number): void {
    const onClock = (moment: number): number => Number((moment - clockStart).toFixed(5));
    for (const round of rounds) {
      const packs = round.packs.map((pack) => ({ ...pack, sent: onClock(pack.sent), back: onClock(pack.back) }));
      this.rounds.push({ ...round, packs });
    }
    this.packs += packsIn(rounds);
    if (this.packs > mostPacks) this.shrink();
  }

  async save(store: Store, { id, shift }: { id: string; shift: number }): Promise<void> {
    const rounds = this.sorted();
    await update<SavedTimeline>(
      store,
      keys.timeline(id),
      (saved) => (saved && saved.shift > shift ? undefined : { shift, rounds }),
      'replace',
    );
  }

  private sorted(): TimedRound[] {
    return this.rounds.toSorted((one, other) => one.packs[0].sent - other.packs[0].sent);
  }

  private shrink(): void {
    const room = 0.75 * mostPacks;
    let rounds = this.sorted();
    const span = Math.max(shortestSpan, ...rounds.map(endOf));
    for (let grain = span / mostPacks; packsIn(rounds) > room && grain < 2 * span; grain *= 2) {
      rounds = coarsen(rounds, grain);
    }
    // Only hundreds of workers on rounds of many shapes leave too much that cannot be joined.
    while (packsIn(rounds) > room && rounds.length > 1) rounds.pop();
    [this.rounds, this.packs] = [rounds, packsIn(rounds)];
  }
}

/** In order of their start. Empty for a job that has recorded none, or whose timeline is damaged. */
export async function loadTimeline(store: Store, job: string, onDamage: OnDamage = () => {}): Promise<TimedRound[]> {
  return (await load<SavedTimeline>(store, keys.timeline(job), onDamage))?.rounds ?? [];
}
