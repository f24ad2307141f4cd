import type { PackResult } from '../pack.ts';
import type { JobData } from '../protocol.ts';
import type { Services } from '../services.ts';
import type { Standing } from '../standing.ts';
import { PackSolve } from './solve-pack.ts';
import type { Trip } from './trip.ts';

/** Works off packs beside the orchestrator, one at a time, so that a job advances even when it gets no worker. */
export class StandIn {
  solves = 0;
  private current?: { trip: Trip; solve: PackSolve; done: Promise<void> };

  /** Without a `spareSandbox` it never takes anything. */
  constructor(
    private readonly services: Services,
    private readonly job: JobData,
    private readonly hear: (standing: Standing, source: string) => void,
    private readonly onResult: (trip: Trip, result: PackResult) => void,
  ) {}

  get isFree(): boolean {
    return this.services.spareSandbox !== undefined && !this.current;
  }

  isOn(trip: Trip): boolean {
    return this.current?.trip === trip;
  }

  take(trip: Trip): void {
    const { spareSandbox: sandbox } = this.services;
    if (!sandbox || this.current) return;
    this.solves++;
    const solve: PackSolve = new PackSolve(this.job, trip.pack, { ...this.services, sandbox }, () =>
      this.hear(solve.standing, trip.pack.source),
    );
    const done = solve.result.then((result) => {
      this.current = undefined;
      if (!solve.isStopped) this.onResult(trip, result);
    });
    this.current = { trip, solve, done };
  }

  /** Gives up on a pack whose result is no longer awaited. */
  drop(trip: Trip): void {
    if (this.isOn(trip)) this.current?.solve.stop();
  }

  async idle(): Promise<void> {
    await this.current?.done;
  }
}
