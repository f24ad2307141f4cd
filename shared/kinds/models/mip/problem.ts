import { type BendersProblem, integersInMaster, linkingInMaster, partition } from '../../../methods/benders/index.ts';
import { blocksByTag, type DecomposableProblem } from '../../../methods/dantzig-wolfe/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import type { Model } from '../../../model/model.ts';
import { once } from '../../../support/once.ts';
import { arraysOf } from './arrays.ts';
import { evaluator } from './evaluate.ts';
import { formulationFor, givenBlocks } from './model.ts';
import { modelFor } from './rescale.ts';
import type { MipData, MipPlan } from './schema.ts';
import { detectStructure } from './structure/detect.ts';
import { type RecognisedLots, recogniseLots } from './structure/lots.ts';
import { type Structure, scored } from './structure/score.ts';
import { windowTags } from './structure/tags.ts';

export interface MipProblem extends DecomposableProblem<MipPlan>, BendersProblem<MipPlan> {
  /** Without the tags, which take a search for blocks. */
  untaggedModel(): Model;
  untagged(): Formulation<MipPlan>;
  lots(): RecognisedLots | undefined;
  hasGivenBlocks: boolean;
  structure(): Structure;
}

export function mipProblem(data: MipData): MipProblem {
  const hasGivenBlocks = data.blocks.length > 0;
  const untaggedModel = once(() => modelFor(data));
  const untagged = once(() => formulationFor(untaggedModel(), data));
  const structure = once(() =>
    hasGivenBlocks
      ? scored(untaggedModel(), givenBlocks(data, untaggedModel()), 'as given')
      : detectStructure(untaggedModel()),
  );
  const original = once(() => {
    const columnTags = windowTags(untaggedModel(), arraysOf(data).period, structure());
    return formulationFor({ ...untaggedModel(), columnTags, rowTags: { block: structure().blockOfRow } }, data);
  });

  return {
    maximise: data.sense === 'maximise',
    evaluate: evaluator(data),
    formulations: { original },
    untaggedModel,
    untagged,
    lots: once(() => recogniseLots(untaggedModel())),
    hasGivenBlocks,
    structure,
    decompositions: { blocks: () => ({ formulation: original(), blocks: blocksByTag(original().model, 'block') }) },
    decomposition: once(() => {
      // Benders needs no tags, which spares its workers the search for blocks.
      const model = untaggedModel();
      const linking = hasGivenBlocks ? linkingInMaster(model, structure().blockOfRow) : undefined;
      // Blocks that are tied by rows alone may leave Benders no subproblem.
      return partition(untagged(), linking?.includes(0) ? linking : integersInMaster(model));
    }),
  };
}
