import { z } from 'zod';
import { type Method, untilInterrupted } from '../../../methods/method.ts';
import { monolithic, solveWhole } from '../../../methods/monolithic.ts';
import { search } from '../../../methods/search/index.ts';
import { formulationSetting, setting } from '../../../methods/settings.ts';
import { type LineProblem, offerGreedy } from './problem.ts';

const settings = z.object({
  formulation: formulationSetting,
  start: setting.choice('where the first plan comes from', ['greedy', 'annealing']).default('greedy'),
  share: setting.fraction('of the time, what annealing takes').default(0.7),
  rins: setting
    .choice('how often HiGHS searches between the plan and the LP', ['usual', 'often', 'never'])
    .default('usual'),
});

/** The paper has CPLEX run RINS every 5 nodes. HiGHS has no such interval, only a share of effort for its heuristics. */
const rinsOptions = { usual: {}, often: { mip_heuristic_effort: 0.8 }, never: { mip_heuristic_run_rins: false } };

/** The hybrids of Ceschia et al. (2017). */
export const warmStart: Method<z.infer<typeof settings>, 'started', LineProblem> = {
  name: 'warm-start',
  summary: 'the whole model in HiGHS, from a greedy or an annealed plan',
  exact: true,
  settings,
  tasks: [...search.tasks, ...monolithic.tasks],
  async solve(run, { formulation, start, share, rins }) {
    if (start === 'greedy') offerGreedy(run);
    else if (!run.resumed) {
      await untilInterrupted(
        search.solve(run.branch('annealing', { seconds: share * run.budgetLeft() }), search.settings.parse({})),
      );
      if (run.active()) run.checkpoint(() => 'started');
    }
    await solveWhole(run, { formulation, options: rinsOptions[rins] });
  },
};
