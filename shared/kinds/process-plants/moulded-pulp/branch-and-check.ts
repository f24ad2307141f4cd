import { z } from 'zod';
import { type Logic, type LogicCut, type LogicProblem, logicBenders } from '../../../methods/benders/index.ts';
import type { Method } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { ModelBuilder, scaled, type Term, terms } from '../../../model/builder.ts';
import { activityOf } from '../../../model/extend.ts';
import { solveModel } from '../../../model/solve.ts';
import * as tolerance from '../../../model/tolerances.ts';

import { sum } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import { mostMoulds, type PaperMounting, relaxedModel, type Symmetry } from './paper-model.ts';
import { mouldsIn, type PatternRun, planOf, setupBetween } from './patterns.ts';
import type { PulpPlan } from './schema.ts';
import { addStock } from './stock.ts';
import { differsFrom } from './subperiods.ts';

/** LP (40)-(43): the best hours for a sequence of patterns. Its bound counts their setups too. */
export function bestHours(line: Line, runs: PatternRun[]): { bound: number; plan?: PulpPlan } {
  const builder = new ModelBuilder();
  const timed = runs.map((run, place) => ({
    ...run,
    column: builder.continuous(),
    moulds: mouldsIn(line, run.pattern),
    setup: setupBetween(line, runs[Math.max(0, place - 1)].pattern, run.pattern),
  }));
  builder.offset = sum(timed.map(({ setup }) => setup.cost));
  const byPeriod = line.hours.map((available, period) => {
    const own = timed.filter((run) => run.period === period);
    builder.atMost(terms(own.map(({ column }) => column)), available - sum(own.map(({ setup }) => setup.hours)));
    return own;
  });
  addStock(builder, line, (product, period) => byPeriod[period].map(({ moulds, column }) => [moulds[product], column]));
  const { bound, values } = solveModel(builder.build());
  const solved = values && timed.map((run) => ({ ...run, hours: values[run.column] }));
  return { bound, plan: solved && planOf(line, solved) };
}

/** The paper takes this for granted. With lanes of mixed widths, several counts of moulds may fill the faces. */
function lanesTellMoulds({ loadings }: Line): boolean {
  return loadings.every(
    (own) => new Set(own.map(({ arrangement, lanes }) => `${arrangement}:${lanes}`)).size === own.length,
  );
}

/** The relaxed model of Martínez et al. (2018), with the cuts and the check that put its output right. */
export function outputLogic(line: Line, symmetry: Symmetry): Logic {
  const { model, subperiods } = relaxedModel(line, symmetry);
  const needsCounts = !lanesTellMoulds(line);
  /** The binaries that settle how many moulds a product has. */
  const settling = ({ arranged, conveyors }: PaperMounting, product: number): number[] => [
    ...arranged.flat(),
    ...conveyors.flatMap(({ carries, perLane }) => [
      ...carries.map((columns) => columns[product]),
      ...(needsCounts ? perLane : []),
    ]),
  ];

  /** (38) and (39): wherever those binaries are as in `source`, the output is `moulds` times the hours. */
  function outputCuts(values: Float64Array, source: PaperMounting, product: number, moulds: number): LogicCut[] {
    const { terms: signs, least } = differsFrom(values, settling(source, product));
    return subperiods.flatMap((subperiod) => {
      const distance = settling(subperiod, product).map((column, place): Term => [signs[place][0], column]);
      const error: Term[] = [...subperiod.output[product], [-moulds, subperiod.hours]];
      const [under, over] = [moulds, mostMoulds(line, product) - moulds].map((most) => most * subperiod.available);
      return [
        { terms: [...error, ...scaled(distance, under)], lower: under * (least - 1) },
        { terms: [...error, ...scaled(distance, -over)], upper: over * (1 - least) },
      ];
    });
  }

  return {
    master: model,
    // The paper checks every integer solution, and a check is one small LP.
    checksPerRound: 50,

    exclude(values) {
      const cuts = new Map<string, LogicCut[]>();
      for (const subperiod of subperiods) {
        mouldsIn(line, subperiod.read(values)).forEach((moulds, product) => {
          const error = activityOf(subperiod.output[product], values) - moulds * values[subperiod.hours];
          if (Math.abs(error) <= tolerance.feasibility * mostMoulds(line, product) * subperiod.available) return;
          const key = `${product}:${settling(subperiod, product).map((column) => Math.round(values[column]))}`;
          if (!cuts.has(key)) cuts.set(key, outputCuts(values, subperiod, product, moulds));
        });
      }
      // The check settles this sequence of patterns. Without its removal, a leaking big-M could bring it back for ever.
      const sequence = differsFrom(
        values,
        subperiods.flatMap(({ identity }) => identity),
      );
      return [...[...cuts.values()].flat(), { terms: sequence.terms, lower: sequence.least }];
    },

    check({ values }, context) {
      const runs = subperiods.map(({ tags, read }) => ({ period: tags.period, pattern: read(values) }));
      const { bound, plan } = bestHours(line, runs);
      if (plan) context.offer(plan);
      return { bound };
    },
  };
}

const settings = z.object({
  seconds: setting.positive('for the first solve of the master; it doubles whenever it runs out').default(1),
});

/** HiGHS has no lazy rows, so the master is solved in rounds. The first is short, as only a check gives a plan. */
export const branchAndCheck: Method<z.infer<typeof settings>, unknown, LogicProblem> = {
  name: 'branch-and-check',
  summary: 'relaxes moulds times hours, and cuts off and repairs the solutions whose output is wrong',
  exact: true,
  settings,
  tasks: logicBenders.tasks,
  solve: (run, { seconds }) => logicBenders.solve(run.branch('branch-and-check'), { seconds, unsafe: false }),
};
