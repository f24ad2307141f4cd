import { z } from 'zod';
import type { Evaluation, Plan, Problem } from '../methods/problem.ts';
import { timesEach } from '../support/arrays.ts';
import { choose, InputError } from '../support/errors.ts';
import { parseWith } from '../support/parse.ts';
import { Random } from '../support/random.ts';
import { checkData, type Data, rowsOf } from '../tables/schema.ts';
import { sizeFaults } from '../tables/size.ts';
import type { Kind, Size } from './kind.ts';
import { inOrdinaryUnits } from './ordinary-units.ts';
import { kindNamed, kinds } from './registry.ts';

/** An instance as it is stored: its kind, then its scalars and tables by name. */
export type Instance = Data & { formatVersion: 1; kind: string };

/** What was assumed in reading an instance travels with it, as its entry `notes`. */
const notesSchema = z
  .array(z.strictObject({ note: z.string().max(2000) }))
  .max(100)
  .optional();

/** Checks an instance in its JSON form. `kindName` stands in for a missing `kind`. */
export function checkInstance(raw: unknown, kindName?: string): Instance {
  if (typeof raw !== 'object' || raw === null || Array.isArray(raw)) {
    throw new InputError('expected an object with a kind and its tables');
  }
  if (isPacked(raw) && (kindName ?? raw.kind) === raw.kind) return raw;
  const { formatVersion = 1, kind: ownKind = kindName, notes: rawNotes, ...rest } = raw as Record<string, unknown>;
  if (formatVersion !== 1) {
    throw new InputError(`formatVersion is ${JSON.stringify(formatVersion)}, and this version of Lotfan reads 1`);
  }
  if (typeof ownKind !== 'string') throw new InputError('"kind" is missing; add it, or give --kind');
  const kind = kindNamed(ownKind);
  if (kindName && kindName !== ownKind) throw new InputError(`this instance is of kind ${ownKind}, not ${kindName}`);
  const data = checkData(kind.instance, rest);
  const tooLarge = sizeFaults(kind.instance, data);
  const faults = tooLarge.length > 0 ? tooLarge : kind.faults(data);
  if (faults.length > 0) throw new InputError(faults);
  const notes = parseWith(notesSchema, rawNotes, 'notes');
  return { formatVersion, kind: kind.name, ...data, ...(notes?.length && { notes }) };
}

/** Its reader has checked it, and nobody has looked at its rows since. */
export function isPacked(raw: object): raw is Instance {
  return kinds.some(({ name, packing }) => packing?.isPacked(raw) && 'kind' in raw && raw.kind === name);
}

/** What a result should say of its instance. */
export function notesOn(instance: Instance): string[] {
  const assumed = rowsOf(instance, 'notes').map(({ note }) => String(note));
  return [...assumed, ...(kindNamed(instance.kind).remarks?.(instance) ?? [])];
}

export function generatorOf(kind: Kind, variant?: string): Kind['generate'] {
  return variant === undefined ? kind.generate : choose(`${kind.name} variant`, variant, kind.variants ?? {});
}

export function generateInstance(kind: Kind, size: Size, seed: number, variant?: string): Instance {
  return checkInstance(generatorOf(kind, variant)(size, new Random(seed)), kind.name);
}

/** In the user's own numbers. Picks the kind's own settings out of `settings`, and leaves the method's. */
export function problemOf(instance: Instance, settings: Record<string, unknown> = {}): Problem {
  const kind = kindNamed(instance.kind);
  return kind.problem(instance, kind.settings?.parse(settings) ?? {});
}

/** As methods should see it: in units that suit the tolerances. */
export function problemToSolve(instance: Instance, settings: Record<string, unknown> = {}): Problem {
  const kind = kindNamed(instance.kind);
  const { data, ...facts } = kind.measures
    ? inOrdinaryUnits(kind, kind.measures, instance)
    : (kind.rescale?.(instance, settings) ?? { data: instance });
  return Object.assign(kind.problem(data, kind.settings?.parse(settings) ?? {}), facts);
}

/** Evaluates a plan from outside, which may be malformed or name things that the instance lacks. */
export function checkPlan(instance: Instance, raw: unknown, settings?: Record<string, unknown>): Evaluation {
  const kind = kindNamed(instance.kind);
  const plan = checkData(kind.plan, raw, { schema: kind.instance, data: instance }) as Plan;
  const problem = problemToSolve(instance, settings);
  const { units } = problem;
  if (!units) return problem.evaluate(plan);
  const { objective, breakdown, violations } = problem.evaluate(units.fromUser(plan));
  // The verdict is in ordinary units, and its words in the user's wherever the fault shows in those too.
  const inOwnWords = violations.length > 0 ? problemOf(instance, settings).evaluate(plan).violations : [];
  return {
    objective: objective * units.cost,
    breakdown: timesEach(breakdown, units.cost),
    violations: inOwnWords.length > 0 ? inOwnWords : violations.map((rule) => `${rule} (in scaled units)`),
  };
}
