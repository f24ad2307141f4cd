import type { Format, Kind } from '../../../planning/kind.ts';
import { inFile } from '../../../support/errors.ts';
import { decodeText } from '../../../tables/text.ts';
import type { ModelFile } from './formats/draft.ts';
import { looksLikeLp, readLp } from './formats/lp.ts';
import { looksLikeMps, readMps } from './formats/mps.ts';
import { readStructure } from './formats/structure-file.ts';
import { generate } from './generate.ts';
import { generateRouting } from './generate-routing.ts';
import { methods } from './methods.ts';
import { packing } from './packing.ts';
import { pictures } from './pictures.ts';
import { mipProblem } from './problem.ts';
import { rescale } from './rescale.ts';
import { instanceSchema, type MipData, type MipPlan, mipFaults, planSchema } from './schema.ts';
import { senseSettings, withSense } from './sense.ts';
import { dualsOf, solutions } from './solutions.ts';

/** A model's format, whose blocks come from the file given with `--structure`. */
function modelFormat(
  name: string,
  looksRight: (text: string) => boolean,
  read: (text: string) => ModelFile,
): Format<MipData> {
  return {
    name,
    recognises: (text, fileName) => {
      const ending = /\.(mps|lp)$/i.exec(fileName)?.[1];
      return ending ? ending.toUpperCase() === name : looksRight(text);
    },
    async read(text, { name: fileName, structure }, note) {
      const { data, notes } = read(text);
      for (const each of notes) note(each);
      if (/\.core?$/i.test(fileName))
        note('This is the core of a stochastic program, solved alone. For its scenarios, give the .sto file.');
      if (structure)
        data.blocks = await inFile(structure.name, () =>
          readStructure(decodeText(structure.bytes), structure.name, data),
        );
      return data;
    },
  };
}

export const mip: Kind<MipData> = {
  name: 'mip',
  summary: 'any mixed-integer linear model, with its blocks given or detected',
  instance: instanceSchema,
  plan: planSchema,
  faults: mipFaults,
  formats: [modelFormat('MPS', looksLikeMps, readMps), modelFormat('LP', looksLikeLp, readLp)],
  settings: senseSettings,
  rescale: (data, settings) => rescale(withSense(data, settings)),
  packing,
  solutions,
  sensitivity: (data, plan: MipPlan, settings, seconds) => dualsOf(withSense(data, settings), plan, seconds),
  generate,
  variants: { routing: generateRouting },
  pictures,
  problem: (data, settings) => mipProblem(withSense(data, settings)),
  methods,
};
