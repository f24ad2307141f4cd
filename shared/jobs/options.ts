import { z } from 'zod';
import { methodNamed } from '../instances/instance.ts';
import { isOpenToUsers } from '../model/user-options.ts';
import type { Kind } from '../planning/kind.ts';
import { InputError, unknownName } from '../support/errors.ts';
import { parseWith } from '../support/parse.ts';

export const optionsSchema = z.strictObject({
  method: z.string().default('auto'),
  settings: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .default({})
    .describe('as --set'),
  timeLimit: z.number().positive().default(60).describe('seconds of wall clock from the start of solving'),
  gap: z.number().min(0).max(1).default(1e-4).describe('the relative gap at which a plan is optimal'),
  workers: z.number().int().min(1).max(1000).default(2).describe('how many solves run at once'),
  seed: z.number().int().min(0).default(1),
  fanOut: z.enum(['auto', 'always']).default('auto').describe('always sends even tiny tasks through the queue'),
  highs: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .optional()
    .describe('options for HiGHS, on whole models and windows'),
  maxTasks: z.number().int().positive().optional().describe('the job stops rather than queue more tasks than this'),
  maxDollars: z.number().positive().optional().describe('the job stops once its estimated cost reaches this'),
  simulate: z.boolean().optional().describe('runs on virtual workers and a virtual clock; only on a laptop'),
  latencies: z
    .enum(['cloud', 'warm', 'local'])
    .optional()
    .describe('of a simulation; by default those of Lambda from a cold start'),
});

/** Options that are spent when a job is submitted, and are not in its record. */
export const restartSchema = {
  start: z
    .union([z.string(), z.looseObject({})], 'expected a plan, a result or the id of a job')
    .optional()
    .describe('what to begin from: a plan, a result, the id of a job, or the key of an uploaded plan'),
  freeze: z.number().int().min(0).optional().describe("how many of the start plan's first periods to keep"),
};

export type SolveOptions = z.input<typeof optionsSchema> & { start?: string | object; freeze?: number };
export type JobOptions = z.output<typeof optionsSchema>;

/** The most that a deployment lets one job ask for. */
export type Limits = Partial<Pick<JobOptions, 'timeLimit' | 'workers' | 'maxTasks' | 'maxDollars'>>;

export interface Policy {
  limits?: Limits;
  refusesSimulation?: boolean;
  /** In place of the usual ones. */
  defaults?: Pick<SolveOptions, 'workers'>;
}

/** Fills in defaults. What the user leaves out is cut to the limits; what they ask for beyond them is refused. */
export function parseOptions(raw: SolveOptions, { limits = {}, defaults, refusesSimulation }: Policy = {}): JobOptions {
  const options = parseWith(optionsSchema, raw, 'option');
  const withheld = Object.keys(options.highs ?? {}).find((name) => !isOpenToUsers(name));
  if (withheld !== undefined) {
    const message = `${withheld} cannot be set: files, threads, limits, gaps and tolerances are Lotfan's own`;
    throw new InputError([{ place: 'option highs', message }]);
  }
  if (options.latencies && !options.simulate) {
    throw new InputError([{ place: 'option latencies', message: 'this is only for a simulation' }]);
  }
  if (options.simulate && refusesSimulation) {
    throw new InputError([
      { place: 'option simulate', message: 'a deployment has real workers; simulate on your own machine' },
    ]);
  }
  options.workers = raw.workers ?? defaults?.workers ?? options.workers;
  for (const [name, most] of Object.entries(limits) as [keyof Limits, number | undefined][]) {
    if (most === undefined) continue;
    if ((raw[name] ?? 0) > most) {
      throw new InputError([{ place: `option ${name}`, message: `this deployment allows at most ${most}` }]);
    }
    options[name] = Math.min(options[name] ?? most, most);
  }
  return options;
}

/** Also refuses a method or setting that the kind does not have. */
export function checkOptions(kind: Kind, raw: SolveOptions, policy?: Policy): JobOptions {
  const options = parseOptions(raw, policy);
  const schema = z.object({ ...methodNamed(kind, options.method).settings.shape, ...kind.settings?.shape });
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(options.settings).find((name) => !known.includes(name));
  if (unknown !== undefined) throw unknownName(`${options.method} setting`, unknown, known);
  parseWith(schema, options.settings, 'setting');
  return options;
}
