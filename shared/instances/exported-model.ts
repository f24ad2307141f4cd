import { blocksByTag, type DecomposableProblem } from '../methods/dantzig-wolfe/index.ts';
import { type Formulation, formulationOf, type Problem } from '../methods/problem.ts';
import { writeModel } from '../model/highs.ts';
import type { Model } from '../model/model.ts';
import { distinct, withNames } from '../model/names.ts';
import type { Kind } from '../planning/kind.ts';
import { range } from '../support/arrays.ts';
import { InputError } from '../support/errors.ts';
import { type Instance, problemOf } from './instance.ts';
import { labelsOf } from './labels.ts';

export interface ModelChoice {
  formulation?: string;
  settings?: Record<string, unknown>;
}

/** A formulation in the user's own numbers and names. */
export interface ExportedModel {
  problem: Problem;
  formulation: Formulation;
  model: ReturnType<typeof withNames>;
}

export function exportedModel(kind: Kind, instance: Instance, choice: ModelChoice = {}): ExportedModel {
  const problem = problemOf(kind, instance, choice.settings);
  const formulation = formulationOf(problem, choice.formulation);
  const tags = Object.keys({ ...formulation.model.columnTags, ...formulation.model.rowTags });
  return { problem, formulation, model: withNames(formulation.model, labelsOf(kind, instance, tags)) };
}

/** The model's file, and a `.dec` file where it has blocks. Needs `loadHighs`. */
export function modelFiles(
  exported: ExportedModel,
  format: 'mps' | 'lp',
): { model: string | Uint8Array; structure?: string } {
  const spell = format === 'lp' ? asLpName : (name: string): string => name.replace(/\s/g, '_');
  const [columnNames, rowNames] = [exported.model.columnNames, exported.model.rowNames].map((names) =>
    distinct(names.map(spell)),
  );
  const blocks = blocksOf(exported);
  const inBlocks = new Set(blocks.flat());
  const linking = range(rowNames.length).filter((row) => !inBlocks.has(row));
  const lines = [
    ...['PRESOLVED', '0', 'NBLOCKS', String(blocks.length)],
    ...blocks.flatMap((rows, block) => [`BLOCK ${block + 1}`, ...rows.map((row) => rowNames[row])]),
    ...['MASTERCONSS', ...linking.map((row) => rowNames[row]), ''],
  ];
  return {
    model: writeModel({ ...exported.model, columnNames, rowNames }, format, exported.problem.maximise),
    structure: blocks.length > 1 ? lines.join('\n') : undefined,
  };
}

/** Square brackets are for quadratic terms in an LP file, which also takes only ASCII. */
export function asLpName(name: string): string {
  const plain = name.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('[', '(').replaceAll(']', ')');
  return plain.replace(/[^\w!"#$%&(),.;?@{}~]/g, '_').replace(/^(?=[\d.]|e\d|e$|inf|nan)/i, '_');
}

/** The kind's own blocks if they are of this formulation, and otherwise those of a tag. */
function blocksOf({ problem, formulation }: ExportedModel): (readonly number[])[] {
  const isPlain = ({ rows, copies = 1 }: { rows: readonly number[]; copies?: number }): boolean =>
    rows.length > 0 && copies === 1;
  for (const decompose of Object.values((problem as Partial<DecomposableProblem>).decompositions ?? {})) {
    const own = unlessRefused(decompose);
    if (own && 'formulation' in own && own.formulation === formulation && own.blocks.every(isPlain))
      return own.blocks.map(({ rows }) => rows);
  }
  return blocksByAnyTag(formulation.model);
}

function blocksByAnyTag(model: Model): (readonly number[])[] {
  const splits = ['scenario', 'machine', 'product', 'period'].map((tag) => blocksByTag(model, tag));
  return splits.find(({ length }) => length > 1)?.map(({ rows }) => rows) ?? [];
}

/** A kind may have no decomposition for some of its instances. */
function unlessRefused<Value>(make: () => Value): Value | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
