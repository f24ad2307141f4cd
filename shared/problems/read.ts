import { InputError, inFile } from '../support/errors.ts';
import { decodeText, parseJson } from '../tables/text.ts';
import { checkInstance, type Instance } from './instance.ts';
import type { SourceFile } from './kind.ts';
import { kindNamed, kinds } from './registry.ts';

/** Reads and checks an instance in any format. Without `kindName`, the file must make its kind clear. */
export async function readInstance(file: SourceFile, kindName?: string): Promise<Instance> {
  const candidates = kindName ? [kindNamed(kindName)] : kinds;
  return inFile(file.name, async () => {
    const text = decodeText(file.bytes);
    if (text.trim() === '') throw new InputError('the file is empty');
    if (/\.json$/i.test(file.name) || /^\s*\{/.test(text)) return checkInstance(parseJson(text), kindName);

    const readers = candidates.flatMap((kind) => kind.formats.map((format) => ({ kind, format })));
    const recognised = readers.filter(({ format }) => format.recognises(text, file.name));
    const isClear = new Set(recognised.map(({ kind }) => kind)).size === 1;
    const reader = isClear ? recognised[0] : kindName ? readers[0] : undefined;
    if (reader) return checkInstance(await reader.format.read(text, file), reader.kind.name);
    if (kindName) throw new InputError(`${kindName} has no text format; give its tables`);
    throw new InputError(
      `cannot tell what kind of problem this is; give --kind (${kinds.map(({ name }) => name).join(', ')})`,
    );
  });
}
