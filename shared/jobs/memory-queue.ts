import { pause } from '../support/time.ts';
import type { PolledQueue } from './services.ts';

/** A queue within one process. Of the readers that wait, the latest is served first, whose caches are warmest. */
export class MemoryQueue<Message> implements PolledQueue<Message> {
  private readonly messages: Message[] = [];
  private readonly readers: (() => void)[] = [];

  async send(messages: Message[]): Promise<void> {
    for (const message of messages) this.messages.push(message);
    while (this.messages.length > 0 && this.readers.length > 0) this.readers.pop()?.();
  }

  receive(most: number, seconds: number, signal: AbortSignal): Promise<Message[]> {
    if (signal.aborted) return Promise.resolve([]);
    if (this.messages.length > 0) return Promise.resolve(this.messages.splice(0, most));
    return new Promise((resolve) => {
      const served = new AbortController();
      const read = (): void => {
        resolve(this.messages.splice(0, most));
        served.abort(null);
      };
      const giveUp = (): void => served.abort(null);
      this.readers.push(read);
      signal.addEventListener('abort', giveUp);
      void pause(seconds, served.signal).then(() => {
        signal.removeEventListener('abort', giveUp);
        if (this.readers.includes(read)) this.readers.splice(this.readers.indexOf(read), 1);
        resolve([]);
      });
    });
  }
}
