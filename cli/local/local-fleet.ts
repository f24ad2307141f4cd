import { MemoryQueue } from '../../shared/jobs/memory-queue.ts';
import type { Sandbox } from '../../shared/jobs/sandbox.ts';
import type { Channel, Fleet, WorkerServices } from '../../shared/jobs/services.ts';
import type { Invitation, TaskMessage } from '../../shared/jobs/workers/messages.ts';
import { reside, work } from '../../shared/jobs/workers/worker.ts';

export type ClosableSandbox = Sandbox & { close(): Promise<void> };

/** Workers in this process. Each has a thread to itself, which stays warm for the next. */
export class LocalFleet implements Fleet {
  readonly channels: number;
  private readonly queues: Channel[] = [];
  private readonly threads: ClosableSandbox[];
  private readonly idle: ClosableSandbox[];

  constructor(
    readonly workers: number,
    readonly orchestrators: number,
    private readonly platform: Pick<WorkerServices, 'store' | 'timing'>,
    private readonly makeThread: () => ClosableSandbox,
    private readonly onError: (error: unknown) => void,
  ) {
    this.channels = orchestrators;
    // The first starts up while the job is being submitted.
    this.threads = [makeThread()];
    this.idle = [...this.threads];
  }

  readonly channel = (index: number): Channel => {
    this.queues[index] ??= { tasks: new MemoryQueue(), news: new MemoryQueue() };
    return this.queues[index];
  };

  readonly trigger = {
    send: async (messages: TaskMessage[]): Promise<void> => {
      for (const message of messages) void this.start((services) => work(message, services));
    },
  };

  async invite(invitation: Invitation): Promise<void> {
    void this.start((services) => reside(invitation, services));
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.close()));
  }

  private async start(worker: (services: WorkerServices) => Promise<void>): Promise<void> {
    const sandbox = this.idle.pop() ?? this.threads[this.threads.push(this.makeThread()) - 1];
    await worker({ ...this.platform, sandbox, channel: this.channel }).catch(this.onError);
    this.idle.push(sandbox);
  }
}
