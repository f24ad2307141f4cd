import { optionsSchema } from '../jobs/options.ts';
import { InputError } from '../support/errors.ts';
import { mostRuns } from './instances.ts';
import type { MethodEntry } from './suite.ts';

export type LabelledEntry = Omit<MethodEntry, 'grid'> & { label: string };

/** The entry with its label, or one entry for each point of its grid. */
export function spelledOut(raw: string | MethodEntry): LabelledEntry[] {
  const { grid = {}, ...entry }: MethodEntry = typeof raw === 'string' ? { method: raw } : raw;
  const settings = Object.entries(entry.settings ?? {}).map(([name, value]) => `${name}=${value}`);
  let entries: LabelledEntry[] = [{ ...entry, label: entry.label ?? [entry.method, ...settings].join(' ') }];
  for (const [name, values] of Object.entries(grid)) {
    if (name === 'seed') throw new InputError('a grid cannot vary the seed; give the suite "seeds"');
    if (entries.length * values.length > mostRuns) throw new InputError(`a grid has at most ${mostRuns} points`);
    entries = entries.flatMap((before) =>
      values.map((value) => ({
        ...before,
        ...(name in optionsSchema.shape ? { [name]: value } : { settings: { ...before.settings, [name]: value } }),
        label: `${before.label} ${name}=${value}`,
      })),
    );
  }
  return entries;
}
