import { z } from 'zod';
import { optionsSchema } from '../jobs/options.ts';
import { sizes } from '../planning/kind.ts';

const name = z.string().min(1).max(300);
const seeds = z.array(z.number().int().min(0)).min(1).default([1]);

/** No defaults here, so that a method's own options can be told from the suite's. */
const { method, settings, timeLimit, gap, workers, fanOut, maxTasks, maxDollars, simulate, latencies } =
  optionsSchema.shape;
const runOptions = z
  .strictObject({
    settings: settings.unwrap(),
    timeLimit: timeLimit.unwrap(),
    gap: gap.unwrap(),
    workers: workers.unwrap(),
    fanOut: fanOut.unwrap(),
    maxTasks,
    maxDollars,
    simulate,
    latencies,
    highs: optionsSchema.shape.highs,
  })
  .partial();

const targetSchema = z
  .strictObject({
    plans: z.number().int().describe('at least this many runs give a plan'),
    bounds: z.number().int().describe('at least this many give a bound'),
    proven: z.number().int().describe('at least this many are proven'),
    reached: z.number().int().describe('at least this many reach the reference'),
    excess: z.number().describe('the mean excess is at most this fraction'),
    slowest: z.number().describe('no run takes longer, in seconds'),
  })
  .partial();

export const methodEntry = runOptions.extend({
  method: method.unwrap(),
  grid: z
    .record(name, z.array(z.union([z.string(), z.number(), z.boolean()])).min(1))
    .optional()
    .describe('values to try for settings or options; every combination is run'),
  label: name.optional().describe('tells apart two entries of one method'),
  only: z.array(name).min(1).optional().describe('globs: it runs only on the instances whose names match'),
  target: targetSchema.optional(),
});

export const referenceSchema = z.strictObject({
  file: name,
  value: z.number(),
  kind: z.string().default('best-known').describe('optimal, best-known or lower-bound; others get a note'),
});

export const sourceSchemas = [
  z.strictObject({
    generate: z.string().describe('a kind'),
    variant: name.optional(),
    size: z.enum(sizes).default('small'),
    seeds,
  }),
  z.strictObject({
    prefix: z.string().describe('a folder under instances/ in the bucket'),
    match: z.array(name).min(1).default(['**']).describe('globs, from the prefix on'),
  }),
  z.strictObject({
    key: z.string(),
    name: name.optional(),
    kind: z.string().optional(),
    structure: z.string().optional(),
  }),
  z.strictObject({ name, error: z.string().describe('why the client could not read it') }),
] as const;

/** Instances × methods × seeds, as the API takes it. A suite's file may also name files. */
export const suiteSchema = z.strictObject({
  name: name.describe('starting a suite again under this name runs only what is missing'),
  description: z.string().max(2000).optional(),
  kind: z.string().optional().describe('of the files, where they do not make it clear'),
  instances: z.array(z.union(sourceSchemas)).min(1),
  methods: z.array(z.union([z.string(), methodEntry])).min(1),
  options: runOptions.default({}),
  seeds,
  reference: z.array(referenceSchema).default([]),
  perInstance: z.boolean().default(false).describe('whether the short Markdown has a row per instance'),
  concurrency: z.number().int().min(1).max(1000).optional().describe('how many jobs run at once'),
  maxDollars: z.number().positive().optional().describe('the most that this start may spend'),
});

/** An outside solver's entry holds its command. That comes only from a suite's file, and never over HTTP. */
export type MethodEntry = z.output<typeof methodEntry> & { outside?: string };
export type Suite = Omit<z.output<typeof suiteSchema>, 'methods'> & { methods: (string | MethodEntry)[] };
export type Source = Suite['instances'][number];
export type Target = z.output<typeof targetSchema>;
export type ReferenceRow = z.output<typeof referenceSchema>;
