import { now } from '../support/time.ts';
import type { Pack, PackResult } from './pack.ts';
import type { JobData } from './protocol.ts';
import type { Services } from './services.ts';
import type { Standing } from './standing.ts';
import type { Effort } from './usage.ts';
import { solvePack } from './worker.ts';

/** A pack that no worker has reported on after this many heartbeats has probably found none. */
const heartbeatsUntaken = 3;

/** One pack, from when it is sent until its result is in. */
export interface Trip {
  id: string;
  pack: Pack;
  /** When it was sent, or a worker last reported on it. */
  lastSign: number;
  /** That worker's last report. */
  report?: { at: number; effort: Effort };
  /** The stand-in's. */
  result?: PackResult;
  /** Cuts short the wait for the next look. */
  wake?(): void;
}

/** Works off packs beside the orchestrator, one at a time, so that a job advances even when no worker is free. */
export class StandIn {
  /** From when a pack has found no worker, until a worker is heard from. Meanwhile no pack waits for one. */
  workersAreAway = false;
  private current: { trip: Trip; stop: AbortController; done: Promise<void> } | undefined;

  constructor(
    private readonly services: Services,
    private readonly job: JobData,
    private readonly trips: Set<Trip>,
    private readonly hear: (standing: Standing, source: string) => void,
  ) {}

  isOn(trip: Trip): boolean {
    return this.current?.trip === trip;
  }

  /** If it is free, it takes the oldest pack that no worker seems to have. */
  lookForWork(): void {
    const { spareSandbox: sandbox, timing } = this.services;
    if (!sandbox || this.current) return;
    const untaken = this.workersAreAway ? 0 : Math.min(timing.patience, heartbeatsUntaken * timing.heartbeat);
    const trip = [...this.trips].find(
      ({ result, report, lastSign }) => !result && now() - lastSign >= (report ? timing.patience : untaken),
    );
    if (!trip) return;
    this.workersAreAway ||= !trip.report;
    const stop = new AbortController();
    const hear = (standing: Standing): void => this.hear(standing, trip.pack.source);
    const done = solvePack(this.job, trip.pack, { ...this.services, sandbox }, stop.signal, hear).then((result) => {
      trip.result = result;
      trip.wake?.();
      this.current = undefined;
      this.lookForWork();
    });
    this.current = { trip, stop, done };
  }

  /** Gives up on a pack whose result is no longer awaited. */
  drop(trip: Trip): void {
    if (this.isOn(trip)) this.current?.stop.abort();
  }

  async idle(): Promise<void> {
    while (this.current) await this.current.done;
  }
}
