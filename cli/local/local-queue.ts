import type { Queue } from '../../shared/jobs/services.ts';

/** Feeds messages to a handler in this process, a few at a time. */
export class LocalQueue<Message> implements Queue<Message> {
  private readonly waiting: Message[] = [];
  private readonly running = new Set<Promise<void>>();

  constructor(
    private readonly concurrency: number,
    private readonly handle: (message: Message) => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  async send(messages: Message[]): Promise<void> {
    this.waiting.push(...messages);
    this.feed();
  }

  /** Drops what is waiting, and waits for what is running. */
  async drain(): Promise<void> {
    this.waiting.length = 0;
    await Promise.all(this.running);
  }

  private feed(): void {
    for (const message of this.waiting.splice(0, this.concurrency - this.running.size)) {
      const handling = this.handle(message)
        .catch(this.onError)
        .finally(() => {
          this.running.delete(handling);
          this.feed();
        });
      this.running.add(handling);
    }
  }
}
