import { z } from 'zod';
import type { Kind } from '../problems/kind.ts';
import { methodNamed } from '../problems/registry.ts';
import { InputError, unknownName } from '../support/errors.ts';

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
});

export type SolveOptions = z.input<typeof optionsSchema>;
export type JobOptions = z.output<typeof optionsSchema>;

function parse<Value>(schema: z.ZodType<Value>, raw: unknown, what: string): Value {
  const parsed = schema.safeParse(raw);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.map(({ path, message }) => ({
      place: `${what} ${path.join('.')}`.trim(),
      message: message.replace('Invalid input: ', '').replace(', received NaN', ''),
    })),
  );
}

/** Fills in defaults, and refuses a method or setting that the kind does not have. */
export function checkOptions(kind: Kind, raw: unknown): JobOptions {
  const options = parse(optionsSchema, raw, 'option');
  const schema = z.object({ ...methodNamed(kind, options.method).settings.shape, ...kind.settings?.shape });
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(options.settings).find((name) => !known.includes(name));
  if (unknown !== undefined) throw unknownName(`${options.method} setting`, unknown, known);
  parse(schema, options.settings, 'setting');
  return options;
}
