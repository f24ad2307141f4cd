import { z } from 'zod';
import type { LogicProblem } from '../../../methods/benders/index.ts';
import { branchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { monolithic } from '../../../methods/monolithic.ts';
import { portfolio } from '../../../methods/portfolio/index.ts';
import { search } from '../../../methods/search/index.ts';
import { setting } from '../../../methods/settings.ts';
import { relaxAndFix } from '../../../methods/windows/index.ts';
import type { Kind } from '../../../planning/kind.ts';
import { InputError } from '../../../support/errors.ts';
import { once } from '../../../support/once.ts';
import { arrangementsFirst, periodBound } from './arrangements-first.ts';
import { branchAndCheck, outputLogic } from './branch-and-check.ts';
import { evaluate } from './evaluate.ts';
import { generate, generateEqualWidths } from './generate.ts';
import { patternLandscape } from './landscape.ts';
import { lineOf, loadingChoices } from './line.ts';
import { loadingModel } from './loading-model.ts';
import { linearisedModel } from './paper-model.ts';
import { firstPattern } from './patterns.ts';
import { pictures } from './pictures.ts';
import type { PulpProblem } from './problem.ts';
import { instanceSchema, type PulpData, type PulpPlan, planSchema, pulpFaults } from './schema.ts';
import { threePhase } from './three-phase.ts';

const settings = z.object({
  idleLast: setting.flag("in the paper's models: a period's subperiods without a setup come last").default(true),
  orderedLanes: setting.flag("in the paper's models: products ascend along a conveyor's lanes").default(true),
  orderedConveyors: setting
    .flag('a further rule, which may cost money: arrangements ascend along the conveyors')
    .default(false),
});

/** Up to this many choices of a loading, HiGHS proves the optimum in seconds. */
const isSmall = ({ line }: PulpProblem): boolean => loadingChoices(line) <= 50;
/** Up to this many, branching on the moulds can still raise the bound. */
const isMedium = (problem: PulpProblem): boolean => !isSmall(problem) && loadingChoices(problem.line) <= 400;
const isLargeWithClashes = (problem: PulpProblem): boolean =>
  loadingChoices(problem.line) > 400 && problem.line.incompatible.length > 0;

const auto = portfolio<PulpProblem>([
  { method: search, name: 'quick search', until: 0.03 },
  { method: monolithic, until: 0.85, when: isSmall },
  { method: arrangementsFirst, from: 0.03, until: 0.85, weight: 2, when: (problem) => !isSmall(problem) },
  { method: periodBound, from: 0.03, until: 0.4, when: isMedium },
  {
    method: periodBound,
    name: 'clash bound',
    settings: { detail: 'clashes' },
    from: 0.3,
    when: (problem, run) => isLargeWithClashes(problem) && run.workers > 1,
  },
  // It keeps its worker to the end, so the search needs another.
  { method: monolithic, name: 'late proof', from: 0.4, when: (problem, run) => isMedium(problem) && run.workers > 1 },
  { method: search, from: 0.03, until: 0.85 },
  { method: search, name: 'polish', from: 0.85, settings: { heat: 0.3 } },
]);

export const mouldedPulp: Kind<PulpData> = {
  name: 'moulded-pulp',
  summary: 'patterns of moulds on a rotary machine and its conveyors, with their order and hours',
  instance: instanceSchema,
  plan: planSchema,
  measures: { free: ['quantity', 'hours', 'money'] },
  faults(data) {
    const faults = pulpFaults(data);
    // Listing the loadings refuses a line that has too many.
    if (faults.length === 0) lineOf(data);
    return faults;
  },
  formats: [],
  generate,
  variants: { 'equal-widths': generateEqualWidths },
  settings,
  problem(data, chosen): PulpProblem & LogicProblem<PulpPlan> {
    const { orderedConveyors, ...symmetry } = settings.parse(chosen);
    if (orderedConveyors && new Set(data.conveyors.map(({ faces }) => faces)).size > 1)
      throw new InputError('orderedConveyors needs conveyors with the same number of faces');
    const line = lineOf(data, orderedConveyors);
    return {
      line,
      evaluate: (plan) => evaluate(data, plan, orderedConveyors),
      obstacles: () =>
        firstPattern(line) === 'none'
          ? ['No pattern fills every face and lane with the moulds that there are, and with compatible products.']
          : [],
      formulations: {
        loadings: once(() => loadingModel(line)),
        linearised: once(() => linearisedModel(line, symmetry)),
      },
      landscape: patternLandscape(line),
      logic: once(() => outputLogic(line, symmetry)),
    };
  },
  methods: [auto, monolithic, branchAndCut, branchAndCheck, threePhase, arrangementsFirst, relaxAndFix, search],
  pictures,
};
