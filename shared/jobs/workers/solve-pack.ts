import { toFailure } from '../../support/errors.ts';
import type { Pack, PackResult } from '../pack.ts';
import type { JobData } from '../protocol.ts';
import { SolverThread } from '../sandbox.ts';
import type { WorkerServices } from '../services.ts';
import { merge, nothingKnown, type Standing } from '../standing.ts';

/** One pack on a solver thread. */
export class PackSolve {
  /** All that it has found so far. */
  standing = nothingKnown;
  /** Never rejects. */
  readonly result: Promise<PackResult>;
  isStopped = false;
  private readonly thread: SolverThread;

  constructor(job: JobData, pack: Pack, services: WorkerServices, onGain: () => void) {
    const { deadline, attempt = 0 } = pack;
    this.thread = new SolverThread(services, { role: 'tasks', job, deadline, attempt, pack }, (news) => {
      if (news.type !== 'standing') return;
      this.standing = merge(this.standing, news.standing);
      onGain();
    });
    const overrun = { failure: { message: 'it ran past its deadline', badInput: false } };
    this.result = this.thread.finished
      .catch((error) => ({ failure: toFailure(error) }))
      .then((answer) => ({ standing: this.standing, ...(answer ?? overrun) }));
  }

  /** Passes on a plan that was found elsewhere. */
  hear(standing: Standing): void {
    this.thread.post({ type: 'standing', standing, source: '' });
  }

  stop(): void {
    this.isStopped = true;
    this.thread.stop();
  }
}
