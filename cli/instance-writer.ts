import { extname, join } from 'node:path';
import { exportedModel, type ModelChoice, modelFiles } from '../shared/instances/exported-model.ts';
import { checkedPlan, type Instance } from '../shared/instances/instance.ts';
import { instanceSheets } from '../shared/instances/instance-sheets.ts';
import { solutionFile } from '../shared/instances/solutions.ts';
import { loadHighs } from '../shared/model/highs.ts';
import type { Kind } from '../shared/planning/kind.ts';
import { choose, InputError } from '../shared/support/errors.ts';
import { formatTables } from '../shared/tables/json.ts';
import { isFolder, writeOutput } from './files.ts';

export interface ExportOptions extends ModelChoice {
  /** For a `.sol` file. */
  plan?: object;
}

type Files = Record<string, string | Uint8Array>;

/** The ending of `out` chooses the format. Returns the paths that were written. */
export async function writeInstance(
  kind: Kind,
  instance: Instance,
  out: string,
  options: ExportOptions = {},
): Promise<string[]> {
  const exported = async () => {
    await loadHighs();
    return exportedModel(kind, instance, options);
  };
  const asModel = async (format: 'mps' | 'lp'): Promise<Files> => {
    const { model, structure } = modelFiles(await exported(), format);
    return { [out]: model, ...(structure && { [out.replace(/\.\w+$/, '.dec')]: structure }) };
  };
  const sheets = () => instanceSheets(kind, instance);
  const csv = () => import('../shared/tables/write-csv.ts');
  const writers: Record<string, () => Promise<Files>> = {
    '.json': async () => ({ [out]: formatTables(instance) }),
    '.xlsx': async () => ({
      [out]: await (await import('../shared/tables/write-workbook.ts')).writeWorkbook(sheets()),
    }),
    '.zip': async () => ({ [out]: (await csv()).csvZip(sheets()) }),
    '.mps': () => asModel('mps'),
    '.lp': () => asModel('lp'),
    '.sol': async () => {
      if (!options.plan) throw new InputError('a .sol file holds a plan; give one with --plan', out);
      return { [out]: solutionFile(await exported(), checkedPlan(kind, instance, options.plan)) };
    },
  };
  if (extname(out) === '' || /[/\\]$/.test(out) || (await isFolder(out))) {
    for (const [name, bytes] of Object.entries((await csv()).csvFiles(sheets())))
      await writeOutput(join(out, name), bytes);
    return [out];
  }
  const files = await choose('file ending', extname(out).toLowerCase(), writers)();
  for (const [path, content] of Object.entries(files)) await writeOutput(path, content);
  return Object.keys(files);
}
