import { Interrupted } from '../../methods/method.ts';
import { fromFailure } from '../../support/errors.ts';
import { packCount, retimed } from '../pacing.ts';
import type { Pack, PackOutput } from '../pack.ts';
import type { ToThread } from '../protocol.ts';
import type { LocalStanding } from './context.ts';

/** Times each type of task, decides where a round runs, and hands packs to the supervisor. */
export class Dispatcher {
  private readonly secondsPerTask = new Map<string, number>();
  private readonly waiting = new Map<number, { resolve(output: PackOutput): void; reject(error: Error): void }>();
  private tickets = 0;

  constructor(
    private readonly localStanding: LocalStanding,
    private readonly roundTrip: number,
  ) {
    localStanding.request.port.on('message', (message: ToThread) => this.receive(message));
  }

  /** How many packs to cut a round into; 0 runs it in place. */
  packCount(task: string, count: number, workers: number): number {
    const mayRunInPlace = this.localStanding.request.job.options.fanOut === 'auto';
    return packCount({ count, workers, secondsEach: this.secondsPerTask.get(task), mayRunInPlace }, this.roundTrip);
  }

  expectedSeconds(task: string, count: number): number | undefined {
    const each = this.secondsPerTask.get(task);
    return each === undefined ? undefined : each * count;
  }

  time(task: string, count: number, seconds: number): void {
    this.secondsPerTask.set(task, retimed(this.secondsPerTask.get(task), seconds / count));
  }

  send(pack: Pack): Promise<PackOutput> {
    const ticket = this.tickets++;
    this.localStanding.post({ type: 'pack', ticket, pack });
    return new Promise((resolve, reject) => this.waiting.set(ticket, { resolve, reject }));
  }

  /** Gives up on every pack that is under way. */
  interrupt(): void {
    for (const { reject } of this.waiting.values()) reject(new Interrupted());
    this.waiting.clear();
  }

  private receive(message: ToThread): void {
    if (message.type === 'standing') this.localStanding.hear(message.standing, message.source);
    else if (message.type === 'stop') this.interrupt();
    else {
      const { ticket, answer } = message;
      if ('failure' in answer) this.waiting.get(ticket)?.reject(fromFailure(answer.failure));
      else this.waiting.get(ticket)?.resolve(answer);
      this.waiting.delete(ticket);
    }
  }
}
