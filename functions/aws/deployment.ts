// What the functions and the stack must agree on.
import type { Limits } from '../../shared/jobs/options.ts';

/** How often SQS delivers a message before it moves it to the dead-letter queue. */
export const deliveries = 4;

/** Lambda's ceiling, and the timeout of orchestrators and workers. */
export const longestInvocation = 900;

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
}
