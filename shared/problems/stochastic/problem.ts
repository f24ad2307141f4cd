import type { BendersProblem } from '../../methods/benders/decomposition.ts';
import { once } from '../../support/once.ts';
import { formulationFor } from '../mip/model.ts';
import type { Scenarios } from './distribution.ts';
import { stageEvaluator } from './evaluate.ts';
import { extensiveForm } from './extensive-form.ts';
import type { Program } from './program.ts';
import type { StagePlan } from './schema.ts';

export type StochasticProblem = BendersProblem<StagePlan>;

/** The program over some scenarios: all of them, or a sample. Nothing is built until it is asked for. */
export function problemOver(
  maximise: boolean,
  program: () => Program,
  scenarios: (program: Program) => Scenarios,
): StochasticProblem {
  const stages = once(() => {
    const { firstStage, firstTables, template } = program();
    const { decode, encode } = formulationFor(firstStage, firstTables);
    const families = [{ ...template, ...scenarios(program()) }];
    return { master: firstStage, families, firstStageOnly: true, decode, encode };
  });
  const evaluate = once(() => stageEvaluator(program(), stages()));
  return {
    maximise,
    evaluate: (plan, recourse) => evaluate()(plan, recourse),
    formulations: { extensive: once(() => extensiveForm(stages())) },
    decomposition: stages,
  };
}
