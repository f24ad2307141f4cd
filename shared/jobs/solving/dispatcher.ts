import { Interrupted } from '../../methods/method.ts';
import { clamp } from '../../support/arrays.ts';
import { fromFailure } from '../../support/errors.ts';
import type { Pack, PackOutput } from '../pack.ts';
import type { ToThread } from '../protocol.ts';
import type { Board } from './context.ts';

/** More packs than workers even out uneven tasks, where each is long enough to be worth its trip. */
const mostPacksPerWorker = 4;
const tripsPerPack = 20;

/** Times each type of task, decides where a round runs, and hands packs to the supervisor. */
export class Dispatcher {
  private readonly secondsPerTask = new Map<string, number>();
  private readonly waiting = new Map<number, { resolve(output: PackOutput): void; reject(error: Error): void }>();
  private tickets = 0;

  constructor(
    private readonly board: Board,
    private readonly roundTrip: number,
  ) {
    board.request.port.on('message', (message: ToThread) => this.receive(message));
  }

  /** How many packs to cut a round into; 0 runs it in place. A type not yet timed goes to the workers. */
  packCount(task: string, count: number, workers: number): number {
    const each = this.secondsPerTask.get(task);
    const spread = Math.min(count, workers);
    if (each === undefined) return spread;
    const inPlace = each * count;
    const fannedOut = each * Math.ceil(count / spread) + this.roundTrip;
    if (inPlace <= fannedOut && this.board.request.job.options.fanOut === 'auto') return 0;
    const perWorker = clamp(Math.floor(fannedOut / (tripsPerPack * this.roundTrip)), 1, mostPacksPerWorker);
    return Math.min(count, spread * perWorker);
  }

  time(task: string, count: number, seconds: number): void {
    const before = this.secondsPerTask.get(task) ?? seconds / count;
    this.secondsPerTask.set(task, 0.7 * before + (0.3 * seconds) / count);
  }

  send(pack: Pack): Promise<PackOutput> {
    const ticket = this.tickets++;
    this.board.post({ type: 'pack', ticket, pack });
    return new Promise((resolve, reject) => this.waiting.set(ticket, { resolve, reject }));
  }

  /** Gives up on every pack that is under way. */
  interrupt(): void {
    for (const { reject } of this.waiting.values()) reject(new Interrupted());
    this.waiting.clear();
  }

  private receive(message: ToThread): void {
    if (message.type === 'standing') this.board.hear(message.standing, message.source);
    else if (message.type === 'stop') this.interrupt();
    else {
      const { ticket, answer } = message;
      if ('failure' in answer) this.waiting.get(ticket)?.reject(fromFailure(answer.failure));
      else this.waiting.get(ticket)?.resolve(answer);
      this.waiting.delete(ticket);
    }
  }
}
