import { MessageChannel } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import { waitingOn } from '../sandbox.ts';
import type { ThreadCode } from '../thread-pool.ts';
import type { SimulationRequest } from './simulate.ts';
import type { Simulator } from './simulated-job.ts';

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
