import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { Catalogue, type Plugin } from '../instances/catalogue.ts';
import type { Kind } from '../planning/kind.ts';
import { InputError, toFailure } from '../support/errors.ts';
import { builtIn } from './built-in.ts';

/** The built-in kinds, and every kind that the plugins export. */
export async function withPlugins(plugins: readonly Plugin[]): Promise<Catalogue> {
  if (plugins.length === 0) return builtIn;
  const [toolkit, { isDefinedKind }] = await Promise.all([import('./toolkit.ts'), import('./define-kind.ts')]);
  const entries = [...builtIn.entries];
  for (const plugin of plugins) {
    const kinds: Kind[] = [...new Set(exportsOf(plugin, toolkit).flat())].filter(isDefinedKind);
    if (kinds.length === 0) throw new InputError('it exports no kind; export what defineKind returns', plugin.file);
    for (const kind of kinds) {
      if (entries.some(({ name }) => name === kind.name))
        throw new InputError(`there is a kind "${kind.name}" already`, plugin.file);
      entries.push({ name: kind.name, load: async () => kind });
    }
  }
  return new Catalogue(entries, plugins);
}

/** Its `lotfan` is this thread's own toolkit, so that both share one HiGHS and one `InputError`. */
function exportsOf({ file, script }: Plugin, toolkit: object): unknown[] {
  const module = { exports: {} };
  const requireBuiltIn = createRequire(import.meta.url);
  const load = (name: string): unknown => (name === 'lotfan' ? toolkit : requireBuiltIn(name));
  try {
    compileFunction(script, ['module', 'exports', 'require'], { filename: file })(module, module.exports, load);
  } catch (error) {
    throw new InputError(`it failed while loading: ${toFailure(error).message}`, file);
  }
  return [module.exports, ...Object.values(module.exports)];
}
