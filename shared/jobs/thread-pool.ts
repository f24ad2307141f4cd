import { Tinypool } from 'tinypool';
import type { ThreadReply, ThreadRequest } from './protocol.ts';
import type { Sandbox } from './sandbox.ts';

const idleMilliseconds = 600_000;

/** A sandbox of worker threads, which stay warm between assignments. `entry` is the built `thread.ts`. */
export class ThreadPool implements Sandbox {
  private readonly pool: Tinypool;

  constructor(entry: URL, threads: number) {
    this.pool = new Tinypool({
      filename: entry.href,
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
