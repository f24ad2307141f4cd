import { z } from 'zod';
import { defaultMegabytes } from '../functions/aws/deployment.ts';
import { parseWith } from '../shared/support/parse.ts';

/** Lambda cannot hold a queue's consumers to fewer than two. */
const concurrency = z.int().min(2).max(1000);
/** From one vCPU upwards. */
const memory = z.int().min(1769).max(10_240);

export const intakeConcurrency = 2;
/** What the functions that queues drive must leave to the API. */
const apiConcurrency = 2;

const fields = {
  workers: concurrency.default(4).describe('worker functions that may run at once'),
  orchestrators: concurrency.default(2).describe('jobs that may run at once'),
  accountConcurrency: z.int().min(1).default(10).describe("how much of the account's Lambda concurrency may be used"),
  workerMemory: memory.default(defaultMegabytes.worker).describe('MB for each worker'),
  orchestratorMemory: memory.default(defaultMegabytes.orchestrator).describe('MB for each orchestrator'),
  provisionedPollers: z
    .int()
    .min(0)
    .max(200)
    .refine((count) => count !== 1, 'must be 0, or at least 2')
    .default(0)
    .describe('pollers kept ready on the task queue, and paid for while idle'),
  requestsPerSecond: z.int().min(1).default(50).describe("the API's throttle, if its share of the functions allows"),
  reservedApi: z
    .int()
    .min(0)
    .default(0)
    .describe('functions reserved for the API, which is also its cap; needs a quota over 100'),
  maxTimeLimit: z.number().positive().default(21_600).describe('the most seconds that one job may solve for'),
  maxTasks: z.int().positive().default(10_000_000).describe('the most tasks that one job may queue'),
  maxDollars: z.number().positive().default(5).describe('the most that one job may cost, by its own estimate'),
};

/** A provisioned poller drives up to this many invocations. */
export const workersPerPoller = 10;

export const settingsSchema = z.strictObject(fields).superRefine((settings, context) => {
  const { workers, orchestrators, accountConcurrency, provisionedPollers, reservedApi } = settings;
  const needed = workers + orchestrators + intakeConcurrency + (reservedApi || apiConcurrency);
  if (needed > accountConcurrency) {
    context.addIssue({
      code: 'custom',
      path: ['accountConcurrency'],
      message:
        `${workers} workers, ${orchestrators} orchestrators, intake and the API need ${needed} concurrent functions, ` +
        `not ${accountConcurrency}; raise it if the account's quota allows`,
    });
  }
  if (provisionedPollers * workersPerPoller > workers) {
    context.addIssue({
      code: 'custom',
      path: ['provisionedPollers'],
      message: `${provisionedPollers} pollers drive ${provisionedPollers * workersPerPoller} workers, not ${workers}`,
    });
  }
});

export type LotfanSettings = z.input<typeof settingsSchema>;
export type StackSettings = z.output<typeof settingsSchema>;

export function checkSettings(raw: LotfanSettings): StackSettings {
  return parseWith(settingsSchema, raw, 'setting');
}

/** A call makes a few trips to S3, and takes up to a fifth of a second. */
const requestsPerFunction = 5;

/** A new account cannot reserve concurrency, so only the gateway can hold the API to the functions that are left. */
export function apiThrottle(settings: StackSettings): { rateLimit: number; burstLimit: number } {
  const { reservedApi, accountConcurrency, workers, orchestrators } = settings;
  const share = reservedApi || accountConcurrency - workers - orchestrators - intakeConcurrency;
  const rateLimit = Math.min(settings.requestsPerSecond, requestsPerFunction * share);
  return { rateLimit, burstLimit: Math.min(2 * rateLimit, share) };
}
