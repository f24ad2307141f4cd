import { z } from 'zod';
import type { Kind, SourceFile } from '../planning/kind.ts';
import { minBy } from '../support/arrays.ts';
import { InputError, inFile } from '../support/errors.ts';
import { decompressed, holdsSheets, zipOfTables } from '../tables/packed.ts';
import { looseName } from '../tables/spelling.ts';
import { decodeText, parseJson } from '../tables/text.ts';
import type { ModelChoice } from './exported-model.ts';
import { withoutReferents } from './fitted-plan.ts';
import { refuseForeign } from './foreign-files.ts';
import type { Instance } from './instance.ts';

const tables = z.record(z.string(), z.array(z.unknown()));
const resultWithPlan = z.object({
  plan: z.record(z.string(), z.unknown()),
  kind: z.string().optional(),
  objective: z.number().nullish(),
  breakdown: z.record(z.string(), z.number()).optional().catch(undefined),
  details: z.object({ firstDay: z.iso.date().optional() }).optional(),
  settings: z.record(z.string(), z.unknown()).optional(),
});

/** Its plan has not been checked. */
export type GivenPlan = z.output<typeof resultWithPlan>;

export interface PlanReading extends ModelChoice {
  /** It may name what the instance no longer has. */
  isEarlier?: boolean;
  onNote?(note: string): void;
}

/** A result, or a plan's tables alone. */
export function planIn(raw: unknown): GivenPlan {
  const result = resultWithPlan.safeParse(raw).data;
  if (result) return result;
  const plan = tables.safeParse(raw).data;
  if (plan && Object.keys(plan).length > 0) return { plan };
  throw new InputError('this is not a result with a plan');
}

/** A result, a plan as JSON, sheets or one CSV file, or a solution of the exported model. */
export function readPlan(kind: Kind, instance: Instance, file: SourceFile, how: PlanReading = {}): Promise<GivenPlan> {
  return inFile(file.name, async () => {
    const unpacked = await decompressed(file.bytes);
    const isCsv = /\.[ct]sv$/i.test(file.name) && !holdsSheets(unpacked);
    const bytes = isCsv ? await withOtherTables(kind, { ...file, bytes: unpacked }, how) : unpacked;
    if (holdsSheets(bytes)) {
      const { readPlanSheets } = await import('./read-sheets.ts');
      return {
        plan: await readPlanSheets(
          kind,
          bytes,
          how.isEarlier ? withoutReferents(kind, instance) : instance,
          how.onNote,
        ),
      };
    }
    refuseForeign(file.name, bytes);
    const text = decodeText(bytes);
    if (/\.json$/i.test(file.name) || /^\s*[{[]/.test(text)) return planIn(parseJson(text));
    const [{ readSolution }, { planFromSolution }] = await Promise.all([
      import('./solution-file.ts'),
      import('./solutions.ts'),
    ]);
    return { plan: planFromSolution(kind, instance, readSolution(text), how) };
  });
}

/** A CSV file is the table that it is named or headed as. The plan's other tables are taken from beside it. */
async function withOtherTables({ plan }: Kind, file: SourceFile, { onNote }: PlanReading): Promise<Uint8Array> {
  const stem = looseName(file.name.replace(/^.*[/\\]|\.\w+$/g, ''));
  const [header] = decodeText(file.bytes)
    .trim()
    .split(/[\r\n]/, 1);
  const headings = header.split(/[,;\t|]/).map(looseName);
  const names = Object.keys(plan.tables);
  const own = minBy(names, (name) => {
    if (looseName(name) === stem) return -Infinity;
    return -Object.keys(plan.tables[name].columns).filter((column) => headings.includes(looseName(column))).length;
  });
  const files = { [`${own}.csv`]: file.bytes };
  for (const name of names.filter((other) => other !== own)) {
    const beside = await file.sibling?.(`${name}.csv`);
    if (!beside) continue;
    files[`${name}.csv`] = beside.bytes;
    if (/\n\s*\S/.test(decodeText(beside.bytes))) onNote?.(`the plan's ${name} are read from ${beside.name}`);
  }
  return zipOfTables(files);
}
