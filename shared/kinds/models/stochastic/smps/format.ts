import type { Format, SourceFile } from '../../../../planning/kind.ts';
import { InputError, inFile } from '../../../../support/errors.ts';
import { decodeText } from '../../../../tables/text.ts';
import { looksLikeLp, looksLikeMps, type ModelFile, readLp, readMps } from '../../mip/index.ts';
import type { StochasticData } from '../schema.ts';
import { readStoch, stochSections } from './stoch.ts';
import { readTime } from './time.ts';

const endings = { core: ['cor', 'core', 'mps', 'lp'], time: ['tim', 'time'] };

/** SMPS (Birge et al. 1987): the file given is the stoch file with its core and time files beside it, or a list of the three. */
export const smpsFormat: Format<StochasticData> = {
  name: 'SMPS',
  recognises: (text, fileName) =>
    /\.(sto|stoch|tim|smps)$/i.test(fileName) || /^(\s*\*.*\n)*\s*STOCH\b/.test(text.slice(0, 5000)),
  async read(text, file, note) {
    if (/\.(cor|core|tim|time)$/i.test(file.name)) {
      throw new InputError('give the .sto file; its core and time files are found beside it');
    }
    const listed = /\.smps$/i.test(file.name) ? await filesListed(text, file) : undefined;
    const stochFile = listed?.stoch ?? file;
    const sections = await inFile(stochFile.name, () => stochSections(listed ? decodeText(stochFile.bytes) : text));
    const stems = stemsFor(file.name, sections.at(0)?.heading.words[1]);
    const coreFile = listed?.core ?? (await companion(file, stems, 'core', endings.core));
    const timeFile = listed?.time ?? (await companion(file, stems, 'time', endings.time));
    const core = await inFile(coreFile.name, () => readCore(decodeText(coreFile.bytes)));
    for (const each of core.notes) note(each);
    const tables = await inFile(timeFile.name, () => readTime(decodeText(timeFile.bytes), core, note));
    const { sense, constant, coefficients } = core.data;
    return {
      sense,
      constant,
      variables: tables.variables,
      constraints: tables.constraints,
      coefficients,
      ...(await inFile(stochFile.name, () => readStoch(sections, core, tables, note))),
    };
  },
};

function readCore(text: string): ModelFile {
  const core = looksLikeLp(text) && !looksLikeMps(text) ? readLp(text) : readMps(text);
  const { variables, indicators = [], sets = [] } = core.data;
  if (indicators.length + sets.length > 0 || variables.some(({ semicontinuous }) => semicontinuous)) {
    throw new InputError(
      'semi-continuous variables, indicators and special ordered sets are not supported in a stochastic program',
    );
  }
  return core;
}

/** In the order core, time, stoch, unless their endings say otherwise. */
async function filesListed(text: string, list: SourceFile): Promise<Record<'core' | 'time' | 'stoch', SourceFile>> {
  const names = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^[*#]/.test(line));
  if (names.length !== 3)
    throw new InputError(`expected the names of a core, a time and a stoch file, found ${names.length} lines`);
  const rank = (name: string): number => (/\.time?\b/i.test(name) ? 1 : /\.sto(ch)?\b/i.test(name) ? 2 : 0);
  const ordered = new Set(names.map(rank)).size === 3 ? names.toSorted((one, other) => rank(one) - rank(other)) : names;
  const [core, time, stoch] = await Promise.all(
    ordered.map(async (name) => {
      // A list cannot lead out of its own folder.
      const found = await list.sibling?.(name.replace(/^.*[\\/]/, ''));
      if (!found) throw new InputError(`it lists "${name}", which is not in the same folder`);
      return found;
    }),
  );
  return { core, time, stoch };
}

/** One core often serves many stoch files: "storm-2-125.sto" may go with "storm-2", "storm" or its problem's name. */
function stemsFor(fileName: string, problemName?: string): string[] {
  const stem = fileName.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, '');
  const shorter = [...stem.matchAll(/[-_. ]|(?<=[a-z])\d/gi)].map(({ index }) => stem.slice(0, index)).reverse();
  const named = problemName && /^[\w-]+$/.test(problemName) ? [problemName, problemName.toLowerCase()] : [];
  return [...new Set([stem, ...shorter, ...named])].filter(Boolean);
}

async function companion(file: SourceFile, stems: string[], what: string, endings: string[]): Promise<SourceFile> {
  const inCapitals = /\.[A-Z]+$/.test(file.name);
  for (const ending of inCapitals ? [...endings.map((text) => text.toUpperCase()), ...endings] : endings) {
    for (const stem of stems) {
      const found = await file.sibling?.(`${stem}.${ending}`);
      if (found) return found;
    }
  }
  const names = stems.map((stem) => `${stem}.${endings[0]}`).join(' or ');
  throw new InputError(`its ${what} file is missing; put it in the same folder as ${names}`);
}
