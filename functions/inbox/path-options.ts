import { posix } from 'node:path';
import { optionsSchema, type SolveOptions } from '../../shared/jobs/options.ts';
import { isJobId } from '../../shared/jobs/submission.ts';
import { choose } from '../../shared/support/errors.ts';

export interface PathOptions {
  kind?: string;
  /** The name of a file beside the upload. */
  structure?: string;
  options: SolveOptions;
}

/** The options of `lotfan solve`, by their flags. */
const names = Object.fromEntries(
  ['kind', 'structure', 'set', 'start', 'freeze', ...Object.keys(optionsSchema.shape)]
    .filter((name) => name !== 'settings')
    .map((name) => [name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`), name]),
);

/**
 * Reads folders such as `time-limit=300/` and `set=order=critical-machines/` as options. Unlike a file of options,
 * they cannot arrive after the upload; unlike metadata, any tool can give them.
 */
export function optionsInPath(key: string): PathOptions {
  const files: Record<string, string> = {};
  const settings: Record<string, string> = {};
  const options: Record<string, unknown> = { settings };
  for (const folder of key.split('/').slice(0, -1)) {
    if (!folder.includes('=')) continue;
    const [flag, value] = splitAtEquals(folder);
    const name = choose('option in a folder name,', flag, names);
    if (name === 'set') Object.assign(settings, Object.fromEntries([splitAtEquals(value)]));
    else if (name === 'kind' || name === 'structure') files[name] = value;
    else if (name === 'start') options.start = isJobId(value) ? value : `${posix.dirname(key)}/${value}`;
    else options[name] = value.trim() === '' || Number.isNaN(Number(value)) ? value : Number(value);
  }
  return { ...files, options };
}

function splitAtEquals(text: string): [string, string] {
  const [name, ...value] = text.split('=');
  return [name, value.join('=')];
}
