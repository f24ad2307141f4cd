import { z } from 'zod';

// What each stored object must have for the code that reads it. Anything more is left alone.

const number = z.custom<number>((value) => typeof value === 'number' && !Number.isNaN(value));
const figure = z.number().nullable();
const object = z.custom<object>((value) => typeof value === 'object' && value !== null);
const figures = { status: z.string(), objective: figure, bound: figure, gap: figure, seconds: z.number() };
const tally = { stats: object, notes: z.array(z.string()), details: object };

const record = z.object({
  ...figures,
  id: z.string(),
  name: z.string(),
  kind: z.string(),
  state: z.enum(['queued', 'running', 'finished', 'cancelled', 'failed']),
  createdAt: z.iso.datetime(),
  options: z.object({ method: z.string(), settings: object, timeLimit: number, gap: number, workers: number }),
  stats: object,
  usage: object,
  shift: z.number(),
  crashes: z.number(),
});

const standing = z.object({
  standing: z.object({ bound: number, best: z.object({ plan: object, cost: z.number() }).optional() }),
  events: z.array(z.object({ seconds: z.number() })),
  tally: z.object(tally),
});

const result = z.object({ ...figures, ...tally, kind: z.string(), breakdown: object, plan: object.nullable() });
const checkpoint = z.object({ shift: z.number(), states: z.record(z.string(), z.string()) });
const timeline = z.object({ rounds: z.array(z.object({ packs: z.array(z.object({ sent: number })).min(1) })) });

const shapes: [key: RegExp, shape: z.ZodType][] = [
  [/^records\//, record],
  [/^jobs\/.*\/standing\.json$/, standing],
  [/^jobs\/.*\/result\.json$/, result],
  [/^jobs\/.*\/checkpoint\.json$/, checkpoint],
  [/^jobs\/.*\/start\.json$/, z.object({ plan: object })],
  [/^jobs\/.*\/timeline\.json$/, timeline],
];

/** What is wrong with an object that was stored under `key`, if anything. */
export function flawIn(key: string, value: unknown): string | undefined {
  const issue = shapes.find(([pattern]) => pattern.test(key))?.[1].safeParse(value).error?.issues[0];
  return issue && `"${issue.path.join('.')}" is missing or wrong`;
}
