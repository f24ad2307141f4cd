import { z } from '@hono/zod-openapi';
import { optionsSchema, restartSchema } from '../jobs/options.ts';
import { type Job, jobStates, type Result, stopReasons } from '../jobs/record.ts';
import { statuses } from '../jobs/standing.ts';

const figures = {
  objective: z.number().nullable().describe("of the best checked plan, in the model's own sense"),
  bound: z.number().nullable().describe('proven'),
  gap: z.number().nullable().describe('their distance over the size of the objective'),
};

const count = z.number();

const outcome = {
  status: z.enum(statuses),
  ...figures,
  seconds: z.number().describe('solving time used'),
  stats: z.object({ rounds: count, tasks: count, queuedTasks: count, columns: count, cuts: count }).catchall(count),
  usage: z
    .object({
      functionSeconds: count,
      gigabyteSeconds: count,
      invocations: count,
      storeReads: count,
      storeWrites: count,
      messages: count,
      dollars: z.number().describe('an estimate at list prices'),
    })
    .openapi('Usage'),
};

export const jobSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    kind: z.string().describe('"unknown" until a large upload has been read'),
    maximise: z.boolean(),
    options: optionsSchema,
    state: z.enum(jobStates),
    createdAt: z.iso.datetime(),
    ...outcome,
    cancelRequested: z.boolean().optional(),
    failure: z.object({ message: z.string(), badInput: z.boolean() }).optional(),
  })
  .openapi('Job') satisfies z.ZodType<Job>;

export const progressSchema = z
  .object({
    events: z.array(z.object({ seconds: z.number(), method: z.string(), ...figures })),
    notes: z.array(z.string()),
  })
  .openapi('Progress');

const answersSchema = z.record(
  z.string(),
  z.object({
    title: z.string(),
    about: z.string(),
    columns: z.array(z.string()),
    rows: z.array(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).optional())),
  }),
);

export const resultSchema = z
  .object({
    formatVersion: z.literal(1),
    job: z.string(),
    kind: z.string(),
    method: z.string(),
    settings: optionsSchema.shape.settings,
    ...outcome,
    stopReason: z.enum(stopReasons),
    notes: z.array(z.string()),
    details: z.record(z.string(), z.unknown()),
    breakdown: z.record(z.string(), z.number()).describe('the objective by cause'),
    plan: z.record(z.string(), z.array(z.record(z.string(), z.unknown()))).nullable(),
    answers: answersSchema.optional().describe('tables that follow from the plan, such as balance, late and load'),
  })
  .openapi('Result') satisfies z.ZodType<Omit<Result, 'plan' | 'answers'>>;

export const comparisonSchema = z
  .object({
    kind: z.string(),
    scenarios: z.array(
      z.object({
        name: z.string(),
        job: z.string(),
        status: outcome.status,
        ...figures,
        breakdown: resultSchema.shape.breakdown,
      }),
    ),
    verdicts: z
      .array(
        z.object({
          scenario: z.string(),
          difference: z.number().nullable(),
          isWithinGaps: z.boolean(),
          text: z.string(),
        }),
      )
      .describe('how each scenario stands against the first'),
    trials: z
      .array(
        z.object({
          plan: z.string(),
          data: z.string(),
          objective: z.number().nullable(),
          violations: z.array(z.string()),
        }),
      )
      .describe("each plan on each other scenario's data"),
    notes: z.array(z.string()),
    tables: answersSchema,
  })
  .openapi('Comparison');

export const submissionSchema = z
  .strictObject({
    instance: z
      .union([z.string(), z.record(z.string(), z.unknown())], 'expected the key of an upload, or an instance')
      .describe('a key under instances/, or the instance in its JSON form'),
    kind: z.string().optional().describe('needed only where the file does not make it clear'),
    structure: z.string().optional().describe("the key of a file that describes a MIP's blocks"),
    name: z.string().min(1).max(200).optional(),
    ownsUpload: z.boolean().optional().describe('the upload was made for this job alone, and is deleted with it'),
    // Checked in full by the job, which must see what was left out to apply the deployment's limits.
    options: z
      .record(z.string(), z.unknown())
      .default({})
      .openapi(z.toJSONSchema(optionsSchema.extend(restartSchema), { io: 'input', target: 'openapi-3.0' }) as object),
  })
  .openapi('Submission');

export const extensionSchema = z
  .strictObject({
    timeLimit: z.number().positive().optional().describe('how many more seconds to solve'),
    maxTasks: optionsSchema.shape.maxTasks,
    maxDollars: optionsSchema.shape.maxDollars,
  })
  .openapi('Extension');

export const kindSchema = z
  .object({
    name: z.string(),
    summary: z.string(),
    methods: z.array(z.string()),
    methodDetails: z.array(
      z.object({
        name: z.string(),
        summary: z.string(),
        exact: z.boolean(),
        settings: z.record(z.string(), z.string()),
      }),
    ),
  })
  .openapi('Kind');

export const stackSchema = z
  .object({ bucket: z.string(), region: z.string(), workers: count })
  .partial()
  .openapi('Stack');
