import { z } from 'zod';
import { optionsSchema } from '../jobs/options.ts';
import { stopReasons } from '../jobs/record.ts';
import { statuses } from '../jobs/standing.ts';

const count = z.number().int();
const figure = z.number().nullable();

const outcomeSchema = z.object({
  status: z.enum(statuses),
  stopReason: z.enum(stopReasons),
  maximise: z.boolean(),
  objective: figure,
  bound: figure,
  gap: figure,
  seconds: z.number(),
  solverSeconds: z.number().describe('spent on tasks, summed over the workers'),
  dollars: z.number(),
  nodes: z.number().optional(),
  columns: z.number().optional().describe('that pricing generated'),
  cuts: z.number().optional(),
  rootBound: z.number().optional().describe('before any branching'),
});

const rowSchema = z.object({
  instance: z.string(),
  method: z.string().describe("the method's label"),
  seed: count,
  options: optionsSchema,
  state: z.enum(['missing', 'running', 'done', 'failed']),
  job: z.string().optional(),
  adopted: z.boolean().optional().describe('its job was not started by this benchmark'),
  error: z.string().optional(),
  ...outcomeSchema.partial().shape,
  reference: figure,
  excess: figure.describe('how much worse than the reference, as a fraction'),
  primalIntegral: figure,
  wrong: z.string().optional().describe('how the result contradicts the reference'),
});

const summarySchema = z.object({
  method: z.string(),
  runs: count,
  plans: count,
  bounds: count,
  proven: count,
  reached: count.nullable().describe('null without reference values'),
  failed: count,
  wrong: count,
  excess: figure.describe('the mean over the runs with a plan and a reference'),
  gap: figure.describe('the mean over the runs with a plan and a bound'),
  seconds: z.number().describe('geometric mean, shifted by 1 s; an unproven run counts its time limit'),
  slowest: z.number(),
  primalIntegral: z.number().describe('the mean, in seconds'),
  solverSeconds: z.number(),
  dollars: z.number(),
});

const comparisonSchema = z.object({ instances: z.array(z.string()), methods: z.array(summarySchema) });

const profileSchema = z.object({
  measure: z.enum(['seconds', 'primalIntegral']),
  instances: z.array(z.string()),
  lines: z.array(
    z.object({
      name: z.string(),
      points: z
        .array(z.tuple([z.number(), z.number()]))
        .describe('a factor, and the share of runs within it of the best'),
    }),
  ),
});

const verdictSchema = z.object({
  method: z.string(),
  goal: z.string(),
  verdict: z.enum(['met', 'missed', 'open']).describe('open while missing runs could change it'),
});

export const entrySchema = z.object({
  id: z.string(),
  name: z.string(),
  state: z.enum(['planned', 'running', 'finished', 'cancelled', 'capped']),
  startedAt: z.string(),
});

/** A benchmark as users see it, over HTTP and in benchmark.json. */
export const benchmarkSchema = entrySchema.extend({
  formatVersion: z.literal(1),
  description: z.string().optional(),
  perInstance: z.boolean(),
  concurrency: count,
  maxDollars: z.number().optional(),
  dollars: z.number().describe('spent since the last start'),
  platform: z.object({ lotfan: z.string(), highs: z.string(), node: z.string(), hardware: z.string() }),
  counts: z.object({ missing: count, running: count, done: count, failed: count }),
  estimate: z.object({ seconds: z.number(), dollars: z.number() }).describe('if every run left takes its time limit'),
  notes: z.array(z.string()),
  comparisons: z.array(comparisonSchema).describe('one per set of runs that methods share, the largest first'),
  targets: z.array(verdictSchema),
  profiles: z.array(profileSchema),
  rows: z.array(rowSchema),
});

export type Outcome = z.output<typeof outcomeSchema>;
export type Row = z.output<typeof rowSchema>;
export type Summary = z.output<typeof summarySchema>;
export type Comparison = z.output<typeof comparisonSchema>;
export type Profile = z.output<typeof profileSchema>;
export type Verdict = z.output<typeof verdictSchema>;
export type BenchmarkEntry = z.output<typeof entrySchema>;
export type Benchmark = z.output<typeof benchmarkSchema>;
