import type { SourceFile } from '../planning/kind.ts';
import { InputError, inFile } from '../support/errors.ts';
import { decompressed, holdsSheets } from '../tables/packed.ts';
import { decodeNames, decodeText, parseJson } from '../tables/text.ts';
import type { Catalogue } from './catalogue.ts';
import { refuseForeign, refuseResult } from './foreign-files.ts';
import { checkInstance, type Instance } from './instance.ts';
import { packedInstanceIn } from './instance-bytes.ts';

/**
 * Reads and checks an instance in any format. Without `kindName`, the file must make its kind clear. `onNote` hears
 * of what was passed over or assumed in sheets, which the instance carries as its `notes` too.
 */
export async function readInstance(
  catalogue: Catalogue,
  packed: SourceFile,
  kindName?: string,
  onNote?: (note: string) => void,
): Promise<Instance> {
  const named = kindName ? await catalogue.named(kindName) : undefined;
  return inFile(packed.name, async () => {
    const file = await unpacked(packed);
    if (holdsSheets(file.bytes))
      return (await import('./read-sheets.ts')).readInstanceSheets(catalogue, file.bytes, kindName, onNote);
    const fromArrays = await packedInstanceIn(catalogue, file.bytes, false);
    if (fromArrays) return catalogue.check(fromArrays, kindName);
    refuseForeign(file.name, file.bytes);
    const text = decodeText(file.bytes);
    if (text.trim() === '') throw new InputError('the file is empty');
    if (/\.json$/i.test(file.name) || /^\s*\{/.test(text)) {
      const raw = parseJson(decodeNames(file.bytes));
      refuseResult(raw);
      return catalogue.check(raw, kindName);
    }

    if (/\.xlsx$|\.zip$/i.test(file.name))
      throw new InputError('this is not the workbook or zip file that its name says');

    const candidates = named ? [named] : await catalogue.candidatesFor(file.name);
    const readers = candidates.flatMap((kind) => kind.formats.map((format) => ({ kind, format })));
    const recognised = readers.filter(({ format }) => format.recognises(text, file.name));
    const isClear = new Set(recognised.map(({ kind }) => kind)).size === 1;
    if (!isClear && /\.[ct]sv$/i.test(file.name)) {
      throw new InputError('a CSV file holds one table; give the folder or zip file that holds all of them');
    }
    const reader = isClear ? recognised[0] : kindName ? readers[0] : undefined;
    if (reader) {
      const notes: { note: string }[] = [];
      const data = await reader.format.read(text, file, (note) => void notes.push({ note }));
      // Not spread, which would unpack a large model.
      return checkInstance(
        reader.kind,
        Object.assign(data, { formatVersion: 1, kind: reader.kind.name }, notes.length > 0 && { notes }),
      );
    }
    if (kindName) throw new InputError(`${kindName} has no text format; give its tables`);
    throw new InputError(`cannot tell what kind of problem this is; give --kind (${catalogue.names.join(', ')})`);
  });
}

/** The file and those that go with it, as if none were compressed. */
async function unpacked({ name, bytes, structure, sibling }: SourceFile): Promise<SourceFile> {
  return {
    name: name.replace(/\.(gz|bz2)$/i, ''),
    bytes: await inFile(name, () => decompressed(bytes)),
    structure: structure && (await unpacked(structure)),
    async sibling(wanted) {
      const found =
        (await sibling?.(wanted)) ?? (await sibling?.(`${wanted}.gz`)) ?? (await sibling?.(`${wanted}.bz2`));
      return found && unpacked(found);
    },
  };
}
