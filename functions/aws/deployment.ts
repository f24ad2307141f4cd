// What the functions and the stack must agree on.
import type { Limits } from '../../shared/jobs/options.ts';

/** How often SQS delivers a message before it moves it to the dead-letter queue. */
export const deliveries = 4;

/** Lambda's ceiling, and the timeout of orchestrators and workers. */
export const longestInvocation = 900;

/** A worker has room for HiGHS's whole heap of 2 GiB beside Node. A new account may allow no more than 3,008. */
export const defaultMegabytes = { orchestrator: 3008, worker: 2560 };

/** How many wasm pages of 64 KiB a function of this size can afford. */
export function heapPages(megabytes: number): number {
  return 16 * Math.min(2048, megabytes - 512);
}

export function channelQueueName(prefix: string, channel: number, queue: 'tasks' | 'news'): string {
  return `${prefix}-${queue}-${channel}`;
}

/** Uploads go under the one, and their results come back under the other. */
export const inbox = 'inbox/';
export const outbox = 'outbox/';

/** Every function finds this in its environment, as JSON under LOTFAN_DEPLOYMENT. */
export interface Deployment {
  stack: string;
  bucket: string;
  queueUrls: { control: string; tasks: string; uploads: string };
  megabytes: { orchestrator: number; worker: number };
  limits: Limits;
  /** The queues of the channels lie beside the others, under names that start with `prefix`. */
  fleet: { workers: number; orchestrators: number; channels: number; prefix: string };
}
