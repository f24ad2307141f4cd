import { InputError, inFile } from '../../../support/errors.ts';
import { decodeText } from '../../../tables/text.ts';
import type { Format, SourceFile } from '../../kind.ts';
import { readMps } from '../../mip/formats/mps.ts';
import type { StochasticData } from '../schema.ts';
import { readStoch, stochSections } from './stoch.ts';
import { readTime } from './time.ts';

/** SMPS (Birge et al. 1987): the file given is the stoch file, and its core and time files lie beside it. */
export const smpsFormat: Format<StochasticData> = {
  name: 'SMPS',
  recognises: (text, fileName) =>
    /\.(sto|stoch|tim)$/i.test(fileName) || /^(\s*\*.*\n)*\s*STOCH\b/.test(text.slice(0, 5000)),
  async read(text, file) {
    if (/\.(cor|core|tim|time)$/i.test(file.name)) {
      throw new InputError('give the .sto file; its core and time files are found beside it');
    }
    const sections = stochSections(text);
    const stems = stemsFor(file.name, sections.at(0)?.heading.words[1]);
    const coreFile = await companion(file, stems, 'core', ['cor', 'core', 'mps']);
    const timeFile = await companion(file, stems, 'time', ['tim', 'time']);
    const core = await inFile(coreFile.name, () => readMps(decodeText(coreFile.bytes)));
    const tables = await inFile(timeFile.name, () => readTime(decodeText(timeFile.bytes), core));
    const { sense, constant, coefficients } = core.data;
    return { sense, constant, ...tables, coefficients, ...readStoch(sections, core, tables) };
  },
};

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
