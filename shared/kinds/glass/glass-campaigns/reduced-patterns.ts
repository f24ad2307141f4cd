import { z } from 'zod';
import type { Method, Task } from '../../../methods/method.ts';
import type { Problem } from '../../../methods/problem.ts';
import { objectiveFor } from '../../../methods/problem.ts';
import { setting } from '../../../methods/settings.ts';
import { offerValues } from '../../../methods/subproblem.ts';
import { gather, integerColumns } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';
import type { Outcome } from '../../../model/solver.ts';
import type { Furnace } from './furnace.ts';
import { patternModel, patternModelNames } from './pattern-model.ts';
import { canonicalKey, cheapestBy, generatePatterns, generations } from './patterns.ts';
import type { GlassPlan } from './schema.ts';

export interface FurnaceProblem extends Problem<GlassPlan> {
  furnace: Furnace;
}

const settings = z.object({
  formulation: setting.choice("one of the paper's models", patternModelNames).default('ftbmv'),
  generation: setting
    .choice('whether a pattern must hold the whole minimum of its first family, as printed', generations)
    .default('printed'),
});

type Settings = z.infer<typeof settings>;

interface Solved extends Pick<Outcome, 'status' | 'bound'> {
  generated: number;
  kept: number;
}

const solveReduced: Task<Settings & { from?: GlassPlan }, Solved, FurnaceProblem> = {
  name: 'reduced-patterns',
  run({ formulation: name, generation, from }, context) {
    const { furnace } = context.problem;
    const generated = generatePatterns(furnace, generation);
    const kept = cheapestBy(generated, canonicalKey);
    const formulation = patternModel(furnace, kept, name);
    const { model, decode, encode } = formulation;
    const { status, bound, values } = solveModel(model, {
      seconds: context.secondsLeft(),
      gap: context.gap,
      start: from && encode && gather(encode(from), integerColumns(model)),
      onIncumbent: (incumbent) => void context.offer(decode(incumbent)),
      onBound: () => context.secondsLeft() <= 0,
    });
    if (values) offerValues(context, formulation, values);
    return { status, bound, generated: generated.length, kept: kept.length };
  },
};

/** The patterns that it drops may hold the optimum, so its MIP's bound is only a detail of the result. */
export const reducedPatterns: Method<Settings, never, FurnaceProblem> = {
  name: 'reduced-patterns',
  summary: "the paper's method: generates patterns, keeps the cheapest of each group, and solves over those",
  exact: false,
  settings,
  tasks: [solveReduced],
  async solve(run, chosen) {
    for (let status = 'limit'; status === 'limit' && run.active(); run.count('rounds')) {
      const solved = await run.call(solveReduced, () => ({ ...chosen, from: run.best?.plan as GlassPlan | undefined }));
      run.detail('patternsGenerated', solved.generated);
      run.detail('patternsKept', solved.kept);
      if (Number.isFinite(solved.bound)) run.detail('reducedBound', objectiveFor(run.problem, solved.bound));
      ({ status } = solved);
    }
  },
};
