import { Tinypool } from 'tinypool';
import type { Plugin } from '../instances/catalogue.ts';
import type { ThreadReply, ThreadRequest } from './protocol.ts';
import type { Sandbox } from './sandbox.ts';

const idleMilliseconds = 600_000;

export interface ThreadCode {
  /** The built `thread.ts`. */
  entry: URL;
  plugins: readonly Plugin[];
  /** A kind to load while the thread waits for its first assignment. */
  likelyKind?: string;
}

/** A sandbox of worker threads, which stay warm between assignments. */
export class ThreadPool implements Sandbox {
  private readonly pool: Tinypool;

  constructor({ entry, ...workerData }: ThreadCode, threads: number) {
    this.pool = new Tinypool({
      filename: entry.href,
      workerData,
      minThreads: 1,
      maxThreads: threads,
      idleTimeout: idleMilliseconds,
    });
  }

  run(request: ThreadRequest, kill: AbortSignal): Promise<ThreadReply> {
    return this.pool.run(request, { signal: kill, transferList: [request.port] as never });
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
