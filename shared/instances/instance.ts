import { z } from 'zod';
import type { Method } from '../methods/method.ts';
import type { Evaluation, Plan, Problem } from '../methods/problem.ts';
import type { Kind, Size } from '../planning/kind.ts';
import { timesEach } from '../support/arrays.ts';
import { choose, InputError } from '../support/errors.ts';
import { parseWith } from '../support/parse.ts';
import { Random } from '../support/random.ts';
import { atOriginalRows, tidyLines } from '../tables/order-lines.ts';
import { checkData, type Data, rowsOf } from '../tables/schema.ts';
import { sizeFaults } from '../tables/size.ts';
import { inOrdinaryUnits } from './ordinary-units.ts';
import { commonRemarks } from './remarks.ts';

/** An instance as it is stored: its kind, then its scalars and tables by name. */
export type Instance = Data & { formatVersion: 1; kind: string };

const [mostNotes, longestNote] = [100, 2000];

/** What was assumed in reading an instance travels with it, as its entry `notes`. */
const notesSchema = z
  .array(z.strictObject({ note: z.string().max(longestNote) }))
  .max(mostNotes)
  .optional();

/** `readerNotes` say what was passed over or assumed on the way to `raw`. */
export function checkInstance(kind: Kind, raw: object, readerNotes: string[] = []): Instance {
  // Its reader has checked it, and nobody has looked at its rows since.
  if (kind.packing?.isPacked(raw)) return raw as Instance;
  const { formatVersion: _version, kind: _name, notes: rawNotes, ...rest } = raw as Record<string, unknown>;
  const tidied = tidyLines(kind.instance, rest);
  const sound = atOriginalRows(tidied, () => soundData(kind, tidied.data));
  const data = kind.complete?.(sound, (note) => void tidied.notes.push(note)) ?? sound;
  const earlier = parseWith(notesSchema, rawNotes, 'notes')?.map(({ note }) => note) ?? [];
  const notes = withinLimits([...earlier, ...readerNotes, ...tidied.notes]).map((note) => ({ note }));
  return { formatVersion: 1, kind: kind.name, ...data, ...(notes.length > 0 && { notes }) };
}

function soundData(kind: Kind, raw: object): Data {
  const data = checkData(kind.instance, raw);
  const tooLarge = sizeFaults(kind.instance, data);
  const faults = tooLarge.length > 0 ? tooLarge : kind.faults(data);
  if (faults.length > 0) throw new InputError(faults);
  return data;
}

function withinLimits(all: string[]): string[] {
  const notes = [...new Set(all)].map((note) =>
    note.length > longestNote ? `${note.slice(0, longestNote - 1)}…` : note,
  );
  if (notes.length <= mostNotes) return notes;
  return [...notes.slice(0, mostNotes - 1), `There are ${notes.length - mostNotes + 1} more notes on the reading.`];
}

/** What a result should say of its instance. */
export function notesOn(kind: Kind, instance: Instance): string[] {
  const assumed = rowsOf(instance, 'notes').map(({ note }) => String(note));
  return [...assumed, ...commonRemarks(kind.instance, instance), ...(kind.remarks?.(instance) ?? [])];
}

export function generatorOf(kind: Kind, variant?: string): Kind['generate'] {
  return variant === undefined ? kind.generate : choose(`${kind.name} variant`, variant, kind.variants ?? {});
}

export function generateInstance(kind: Kind, size: Size, seed: number, variant?: string): Instance {
  return checkInstance(kind, generatorOf(kind, variant)(size, new Random(seed)));
}

/** In the user's own numbers. Picks the kind's own settings out of `settings`, and leaves the method's. */
export function problemOf(kind: Kind, instance: Instance, settings: Record<string, unknown> = {}): Problem {
  return kind.problem(instance, kind.settings?.parse(settings) ?? {});
}

/** As methods should see it: in units that suit the tolerances. */
export function problemToSolve(kind: Kind, instance: Instance, settings: Record<string, unknown> = {}): Problem {
  const { data, ...facts } = kind.measures
    ? inOrdinaryUnits(kind, kind.measures, instance)
    : (kind.rescale?.(instance, settings) ?? { data: instance });
  return Object.assign(kind.problem(data, kind.settings?.parse(settings) ?? {}), facts);
}

/** Refuses a plan from outside that is malformed, or names things that the instance lacks. */
export function checkedPlan(kind: Kind, instance: Instance, raw: unknown): Plan {
  return checkData(kind.plan, raw, { schema: kind.instance, data: instance }) as Plan;
}

/** Evaluates a plan from outside. */
export function checkPlan(
  kind: Kind,
  instance: Instance,
  raw: unknown,
  settings?: Record<string, unknown>,
): Evaluation {
  const plan = checkedPlan(kind, instance, raw);
  const problem = problemToSolve(kind, instance, settings);
  const { units } = problem;
  if (!units) return problem.evaluate(plan);
  const { objective, breakdown, violations } = problem.evaluate(units.fromUser(plan));
  // The verdict is in ordinary units, and its words in the user's wherever the fault shows in those too.
  const inOwnWords = violations.length > 0 ? problemOf(kind, instance, settings).evaluate(plan).violations : [];
  return {
    objective: objective * units.cost,
    breakdown: timesEach(breakdown, units.cost),
    violations: inOwnWords.length > 0 ? inOwnWords : violations.map((rule) => `${rule} (in scaled units)`),
  };
}

export function methodNamed(kind: Kind, name: string): Method {
  return choose(`${kind.name} method`, name, Object.fromEntries(kind.methods.map((method) => [method.name, method])));
}
