import { now } from '../support/time.ts';
import { keys, load, update } from './objects.ts';
import {
  type Checkpoint,
  emptyTally,
  type JobRecord,
  type ProgressEvent,
  type Result,
  type SavedStanding,
  type StopReason,
  type Tally,
} from './record.ts';
import { figuresOf, isContradicted, merge, nothingKnown, type Standing, statusOf } from './standing.ts';
import type { Store } from './store.ts';
import { loadTimeline, type TimedRound, Timeline } from './timeline.ts';

/** Improvements closer together than this share of the time used become one event, so a long job has few. */
const eventSpacing = 0.02;
const secondsBetweenTimelines = 15;

/** What a job has achieved, as its orchestrator holds it between saves. */
export class Ledger {
  standing: Standing;
  tally: Tally;
  readonly states: Record<string, string>;
  private readonly events: ProgressEvent[];
  private readonly clockStart: number;
  private latestEventStart = -Infinity;
  private timelineSaved = now();
  private readonly unsaved = { standing: false, checkpoint: false };

  private constructor(
    private readonly store: Store,
    private readonly record: JobRecord,
    saved: SavedStanding | undefined,
    checkpoint: Checkpoint | undefined,
    private readonly timeline: Timeline,
  ) {
    this.standing = saved?.standing ?? nothingKnown;
    this.events = saved?.events ?? [];
    this.tally = saved?.tally ?? emptyTally();
    this.states = checkpoint?.states ?? {};
    this.clockStart = now() - record.seconds;
  }

  static async open(store: Store, record: JobRecord): Promise<Ledger> {
    // Read in the opposite order to `save`, so that the standing is at least as new as the checkpoint.
    const checkpoint = await load<Checkpoint>(store, keys.checkpoint(record.id));
    const saved = await load<SavedStanding>(store, keys.standing(record.id));
    return new Ledger(store, record, saved, checkpoint, new Timeline(saved && (await loadTimeline(store, record.id))));
  }

  get seconds(): number {
    return now() - this.clockStart;
  }

  /** Returns whether it was news. */
  hear(news: Standing, method: string): boolean {
    const merged = merge(this.standing, news);
    if (merged === this.standing) return false;
    this.standing = merged;
    const { seconds } = this;
    const soon = seconds < this.latestEventStart + Math.max(0.1, eventSpacing * seconds);
    if (soon && this.events.length > 1) this.events.pop();
    else this.latestEventStart = seconds;
    this.events.push({ seconds, method, ...figuresOf(merged, this.record) });
    this.unsaved.standing = true;
    return true;
  }

  setTally(tally: Tally, rounds: TimedRound[]): void {
    this.timeline.add(rounds, this.clockStart);
    this.unsaved.standing ||= tally.notes.length !== this.tally.notes.length;
    this.tally = tally;
  }

  setState(branch: string, state: string): void {
    this.states[branch] = state;
    this.unsaved.checkpoint = true;
  }

  /** The standing goes first: a checkpoint may have pruned by a plan, which must not be lost without it. */
  async save(everything = false): Promise<void> {
    const { store, standing, tally, record } = this;
    const due = { ...this.unsaved };
    const [events, states] = [[...this.events], { ...this.states }];
    Object.assign(this.unsaved, { standing: false, checkpoint: false });
    if (due.standing || due.checkpoint || everything) {
      await update<SavedStanding>(store, keys.standing(record.id), (saved) => ({
        standing: merge(saved?.standing ?? nothingKnown, standing),
        events,
        tally,
      }));
    }
    if (due.checkpoint) {
      await update<Checkpoint>(store, keys.checkpoint(record.id), (saved) =>
        saved && saved.shift > record.shift ? undefined : { shift: record.shift, states },
      );
    }
    if (everything || now() > this.timelineSaved + secondsBetweenTimelines) {
      this.timelineSaved = now();
      await this.timeline.save(store, record);
    }
  }

  /** The live part of the job record. */
  summary(): Pick<JobRecord, 'status' | 'objective' | 'bound' | 'gap' | 'seconds' | 'stats'> {
    const { standing, record, seconds, tally } = this;
    return {
      status: statusOf(standing, record.options.gap),
      ...figuresOf(standing, record),
      seconds,
      stats: tally.stats,
    };
  }

  result(stopReason: StopReason, failure?: string): Result {
    const { id, kind, options } = this.record;
    const best = this.standing.unbounded ? undefined : this.standing.best;
    const notes = [...this.tally.notes];
    if (isContradicted(this.standing)) notes.push('a bound was withdrawn, because a checked plan is better than it');
    if (failure) notes.push(`the solve failed: ${failure}`);
    return {
      formatVersion: 1,
      job: id,
      kind,
      method: options.method,
      settings: options.settings,
      ...this.summary(),
      stopReason,
      usage: this.record.usage,
      notes,
      details: this.tally.details,
      breakdown: best?.breakdown ?? {},
      plan: best?.plan ?? null,
    };
  }
}
