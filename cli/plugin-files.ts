import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import type { BuildFailure } from 'esbuild';
import type { Plugin } from '../shared/instances/catalogue.ts';
import { InputError } from '../shared/support/errors.ts';

/** Bundles a TypeScript or JavaScript file with all that it imports, but for `lotfan` and Node's own modules. */
export function compilePlugin(path: string): Plugin {
  if (!existsSync(path)) throw new InputError('there is no such file', path);
  // Loaded here, since most commands have no plugin.
  const { buildSync }: typeof import('esbuild') = createRequire(import.meta.url)('esbuild');
  try {
    const { outputFiles } = buildSync({
      entryPoints: [resolve(path)],
      external: ['lotfan'],
      bundle: true,
      format: 'cjs',
      platform: 'node',
      target: 'node20',
      write: false,
      logLevel: 'silent',
    });
    return { file: basename(path), script: outputFiles[0].text };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const faults = errors.map(({ text, location }) => ({
      place: location ? `${basename(location.file)}, line ${location.line}` : undefined,
      message: text,
    }));
    throw new InputError(faults, path);
  }
}
