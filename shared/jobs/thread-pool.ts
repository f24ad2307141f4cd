import { MessageChannel } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import type { Plugin } from '../instances/catalogue.ts';
import type { ThreadReply, ThreadRequest } from './protocol.ts';
import { type Sandbox, waitingOn } from './sandbox.ts';
import type { SimulationRequest } from './simulation/simulate.ts';
import type { Simulator } from './simulation/simulated-job.ts';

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

/** A simulation holds every virtual worker's copy of the instance. */
const simulationMegabytes = 16_000;

export function threadSimulator({ entry, ...workerData }: ThreadCode): Simulator {
  return async (simulation, onSave = () => {}, cancel) => {
    const resourceLimits = { maxOldGenerationSizeMb: simulationMegabytes };
    const pool = new Tinypool({ filename: entry.href, workerData, minThreads: 1, maxThreads: 1, resourceLimits });
    const { port1, port2 } = new MessageChannel();
    const hear = ([key, body]: [string, Uint8Array]): void => onSave(key, body);
    port1.on('message', hear);
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));
    cancel?.addEventListener('abort', () => Atomics.store(stopFlag, 0, 1));
    try {
      const request: SimulationRequest = { ...simulation, port: port2, stopFlag };
      return await pool.run(request, { name: 'simulation', transferList: [port2] as never });
    } finally {
      for (const saved of waitingOn<[string, Uint8Array]>(port1)) hear(saved);
      port1.close();
      await pool.destroy();
    }
  };
}
