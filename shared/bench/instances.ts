import picomatch from 'picomatch';
import { generatorOf } from '../instances/instance.ts';
import { InputError } from '../support/errors.ts';
import { once } from '../support/once.ts';
import { inParallel } from '../support/parallel.ts';
import type { BenchInstance, BenchServices } from './record.ts';
import type { Source } from './suite.ts';

export const mostRuns = 5000;
const structureEndings = ['dec', 'blk', 'block'];
/** Files that lie among instances without being one. */
const companion = /\.(dec|blk|block|cor|core|tim|time|smps|md)(\.gz|\.bz2)?$|(^|\/)reference\.csv$/i;

export type FoundInstance = Omit<BenchInstance, 'reference'>;

const collator = once(() => new Intl.Collator('en', { numeric: true }));
export const byName = (one: string, other: string): number => collator().compare(one, other);

export function isCompanion(path: string): boolean {
  return companion.test(path);
}

export function withoutEnding(path: string): string {
  return path.replace(/(\.[^./]+)?(\.gz|\.bz2)?$/i, '');
}

/** Where a model's structure file may be, in order of preference. */
export function structureCandidates(path: string): string[] {
  if (!/\.(mps|lp)(\.gz|\.bz2)?$/i.test(path)) return [];
  return structureEndings.flatMap((ending) => [ending, `${ending}.gz`]).map((end) => `${withoutEnding(path)}.${end}`);
}

/** A name matches if one of the globs does, and none of those that start with "!". */
export function matcher(globs: string[]): (name: string) => boolean {
  const ignore = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const wanted = globs.filter((glob) => !glob.startsWith('!'));
  const matches = picomatch(wanted.length > 0 ? wanted : '**', { ignore });
  return (name) => matches(name);
}

export async function findInstances(
  source: Source,
  { store, catalogue }: BenchServices,
  kind?: string,
): Promise<FoundInstance[]> {
  if ('error' in source) return [{ name: source.name, origin: { error: source.error } }];
  if ('generate' in source) {
    const { generate, size, seeds, variant } = source;
    generatorOf(await catalogue.named(generate), variant);
    return seeds.map((seed) => ({
      name: `${variant ?? generate}-${size}-${seed}`,
      origin: { generate, size, seed, variant },
    }));
  }
  if ('key' in source) {
    const { key, structure, name = key.slice(key.lastIndexOf('/') + 1) } = source;
    return [{ name, origin: { upload: { key, kind: source.kind ?? kind, structure } } }];
  }

  const prefix = source.prefix.replace(/\/*$/, '/');
  const stored = new Set(await store.list(prefix));
  const matches = matcher(source.match);
  const found = [...stored].filter(
    (key) => !isCompanion(key) && !key.endsWith('/') && matches(key.slice(prefix.length)),
  );
  if (found.length === 0) throw new InputError(`no instance under ${prefix} matches ${source.match.join(', ')}`);
  if (found.length > mostRuns) throw new InputError(`more than ${mostRuns} instances lie under ${prefix}`);
  return inParallel(found.sort(byName), async (key) => {
    const structure = structureCandidates(key).find((candidate) => stored.has(candidate));
    return {
      name: key.slice(prefix.length),
      origin: { upload: { key, kind, structure }, bytes: await store.size(key) },
    };
  });
}
