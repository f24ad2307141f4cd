import { isDeepStrictEqual } from 'node:util';
import { flipSense } from '../methods/problem.ts';
import { inParallel } from '../support/parallel.ts';
import { now } from '../support/time.ts';
import { digest } from './digest.ts';
import { Damaged } from './errors.ts';
import { keys, load, type OnDamage, update } from './objects.ts';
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
import { resultOf } from './result.ts';
import { figuresOf, merge, nothingKnown, type Standing, statusOf } from './standing.ts';
import type { Store } from './store.ts';
import { loadTimeline, type TimedRound, Timeline } from './timeline.ts';
import type { Bill } from './usage.ts';

/** Improvements closer together than this share of the time used become one event, so a long job has few. */
const eventSpacing = 0.02;
const secondsBetweenTimelines = 15;

/** What a job has achieved, as its orchestrator holds it between saves. */
export class Ledger {
  standing: Standing;
  tally: Tally;
  readonly states: Record<string, string>;
  private readonly events: ProgressEvent[];
  /** When the job's clock read 0, had it never been stopped. */
  readonly clockStart: number;
  /** Only this is shown to users, so that no crash takes back a plan that they have seen. */
  private safe: Standing;
  private latestEventStart = -Infinity;
  private timelineSaved = now();
  private readonly unsaved = { standing: false, checkpoint: false };

  private constructor(
    private readonly store: Store,
    private readonly record: JobRecord,
    readonly bill: Bill,
    saved: SavedStanding | undefined,
    checkpoint: Checkpoint | undefined,
    private readonly timeline: Timeline,
  ) {
    this.standing = saved?.standing ?? nothingKnown;
    this.safe = this.standing;
    this.events = saved?.events ?? [];
    this.tally = { ...(saved?.tally ?? emptyTally()), stats: record.stats };
    this.states = checkpoint?.states ?? {};
    this.clockStart = now() - record.seconds;
  }

  static async open(store: Store, record: JobRecord, bill: Bill): Promise<Ledger> {
    const notes: string[] = [];
    const noting = (outcome: string) => (damage: Damaged) => void notes.push(`${damage.message}; ${outcome}`);
    // Read in the opposite order to `save`, so that the standing is at least as new as the checkpoint.
    const checkpoint = await loadCheckpoint(store, record.id, noting('the method started again from the best plan'));
    let isStandingLost = false;
    const saved = await load<SavedStanding>(store, keys.standing(record.id), (damage) => {
      noting("the job went on from its last result's plan, if it had one")(damage);
      isStandingLost = true;
    });
    const rounds = saved && (await loadTimeline(store, record.id, noting('the earlier rounds are not shown')));
    // A checkpoint may have pruned by the plan that is lost.
    const ledger = new Ledger(
      store,
      record,
      bill,
      saved,
      isStandingLost ? undefined : checkpoint,
      new Timeline(rounds),
    );
    for (const note of notes) ledger.note(note);
    if (isStandingLost) await ledger.recoverPlan();
    if (record.crashes > 0) await ledger.salvage();
    return ledger;
  }

  get seconds(): number {
    return now() - this.clockStart;
  }

  /** Returns whether it was news. */
  hear(news: Standing, method: string): boolean {
    const merged = merge(this.standing, news);
    if (merged === this.standing) return false;
    const [before, figures] = [figuresOf(this.standing, this.record), figuresOf(merged, this.record)];
    this.standing = merged;
    this.unsaved.standing = true;
    if (isDeepStrictEqual(figures, before)) return true;
    const { seconds } = this;
    const soon = seconds < this.latestEventStart + Math.max(0.1, eventSpacing * seconds);
    if (soon && this.events.length > 1) this.events.pop();
    else this.latestEventStart = seconds;
    this.events.push({ seconds, method, ...figures });
    return true;
  }

  /** Not while the method runs, whose own tally would replace it. */
  note(text: string): void {
    if (!this.tally.notes.includes(text)) this.tally.notes.push(text);
    this.unsaved.standing = true;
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
    const { id, shift } = record;
    try {
      if (due.standing || due.checkpoint || everything) {
        // An orchestrator that has lost its lease may still add a better plan, but nothing else.
        const written = await update<SavedStanding>(
          store,
          keys.standing(id),
          (saved) => ({
            ...(saved && saved.shift > shift ? saved : { shift, events, tally }),
            standing: merge(standing, saved?.standing ?? nothingKnown),
          }),
          'replace',
        );
        this.safe = written?.standing ?? standing;
        this.hear(this.safe, record.options.method);
      }
      if (due.checkpoint) {
        await update<Checkpoint>(
          store,
          keys.checkpoint(id),
          (saved) => (saved && saved.shift > shift ? undefined : { shift, states, checksum: checksumOf(states) }),
          'replace',
        );
      }
    } catch (error) {
      this.unsaved.standing = true;
      this.unsaved.checkpoint ||= due.checkpoint;
      throw error;
    }
    if (everything || now() > this.timelineSaved + secondsBetweenTimelines) {
      this.timelineSaved = now();
      await this.timeline.save(store, record);
    }
  }

  /** The live part of the job record. */
  summary(): Pick<JobRecord, 'status' | 'objective' | 'bound' | 'gap' | 'seconds' | 'stats' | 'usage'> {
    const { safe: standing, record, seconds, tally } = this;
    return {
      status: statusOf(standing, record.options.gap),
      ...figuresOf(standing, record),
      seconds,
      stats: tally.stats,
      usage: this.bill.usage,
    };
  }

  /** Of what has been saved. */
  result(stopReason: StopReason, failure?: string): Result {
    const notes = failure ? [`the solve failed: ${failure}`] : [];
    return resultOf(
      { ...this.record, ...this.summary() },
      { standing: this.safe, tally: this.tally },
      stopReason,
      notes,
    );
  }

  private async recoverPlan(): Promise<void> {
    const { store, record } = this;
    const { plan, objective, breakdown = {} } = (await load<Result>(store, keys.result(record.id), () => {})) ?? {};
    if (!plan || typeof objective !== 'number') return;
    this.hear(
      { ...nothingKnown, best: { plan, cost: flipSense(record, objective), breakdown } },
      record.options.method,
    );
  }

  /** Takes in what workers found for an orchestrator that died before it could save it. */
  private async salvage(): Promise<void> {
    const { store, record } = this;
    await inParallel(await store.list(keys.scratch(record.id)), async (key) => {
      const report = await load<{ standing?: Standing }>(store, key, () => {});
      if (report?.standing) this.hear(report.standing, record.options.method);
    });
  }
}

function checksumOf(states: Checkpoint['states']): string {
  return digest(...Object.entries(states).flat());
}

/** A changed digit in a cut or a node would still parse, and could make a bound wrong. */
async function loadCheckpoint(store: Store, job: string, onDamage: OnDamage): Promise<Checkpoint | undefined> {
  const checkpoint = await load<Checkpoint>(store, keys.checkpoint(job), onDamage);
  if (!checkpoint) return undefined;
  const { states, checksum } = checkpoint;
  if (checksum ? checksum === checksumOf(states) : Object.values(states).every(isJson)) return checkpoint;
  onDamage(new Damaged(keys.checkpoint(job), 'its content has changed since it was saved'));
  return undefined;
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}
