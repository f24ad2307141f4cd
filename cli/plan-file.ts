import { z } from 'zod';
import type { ModelChoice } from '../shared/instances/exported-model.ts';
import type { Instance } from '../shared/instances/instance.ts';
import type { Kind } from '../shared/planning/kind.ts';
import { InputError, inFile } from '../shared/support/errors.ts';
import { decompressed, holdsSheets } from '../shared/tables/packed.ts';
import { decodeText, parseJson } from '../shared/tables/text.ts';
import { openFile } from './files.ts';

const resultWithPlan = z.object({
  plan: z.record(z.string(), z.unknown()),
  objective: z.number().nullish(),
  settings: z.record(z.string(), z.unknown()).optional(),
});

/** Its plan has not been checked. */
export type PlanFile = z.output<typeof resultWithPlan>;

/** A result, a plan as sheets, or a solution of the exported model. */
export function readPlanFile(
  path: string,
  kind: Kind,
  instance: Instance,
  choice: ModelChoice = {},
): Promise<PlanFile> {
  return inFile(path, async () => {
    const bytes = await decompressed((await openFile(path)).bytes);
    if (holdsSheets(bytes)) {
      const { readPlanSheets } = await import('../shared/instances/read-sheets.ts');
      return { plan: await readPlanSheets(kind, bytes, instance) };
    }
    const text = decodeText(bytes);
    if (!/\.json$/i.test(path) && !/^\s*[{[]/.test(text)) {
      const [{ readSolution }, { planFromSolution }] = await Promise.all([
        import('../shared/instances/solution-file.ts'),
        import('../shared/instances/solutions.ts'),
      ]);
      return { plan: planFromSolution(kind, instance, readSolution(text), choice) };
    }
    const result = resultWithPlan.safeParse(parseJson(text)).data;
    if (!result) throw new InputError('this is not a result with a plan');
    return result;
  });
}
