import { z } from 'zod';
import type { Method, Run } from '../../../methods/method.ts';
import { objectiveFor } from '../../../methods/problem.ts';
import { setting } from '../../../methods/settings.ts';
import { raceVariants, rollWindows } from '../../../methods/windows/index.ts';
import { choose } from '../../../support/errors.ts';
import type { Restriction } from './master.ts';
import { patternModel } from './model.ts';
import { type Order, orderSettings, orders } from './orders.ts';
import { distinct, homogeneous, type Pattern } from './patterns.ts';
import type { PlantProblem } from './problem.ts';
import { pricePatterns, solveWindow, type Window } from './tasks.ts';

const settings = z.object({
  order: z.coerce
    .string()
    .describe('period, product, or the levels as 123, 213, 231 or 321; several, joined by commas, race')
    .optional(),
  ...orderSettings,
  pricing: setting.flag('generate patterns again after each window').default(true),
});
type Settings = z.infer<typeof settings>;

/** Those that Melega et al. kept, the best first. */
const racingOrders = ['123', 'period', 'product', '231'];
/** Of the time, the most for the first column generation. */
const rootShare = 0.3;

interface Chain extends Restriction {
  step: number;
}

export const hybrid: Method<Settings, Pattern[], PlantProblem> = {
  name: 'hybrid',
  summary: 'relax-and-fix by period, product or level, with column generation between the windows',
  exact: false,
  settings,
  tasks: [pricePatterns, solveWindow],
  async solve(run, options) {
    const names = options.order?.split(',') ?? racingOrders.slice(0, run.workers);
    const entrants = names.map((name) => choose('order', name, orders)(run.problem.plant, options));
    const patterns = await rootPatterns(run);
    if (!patterns) return;
    await raceVariants<Chain, PlantProblem>(run, names, (own, place, timeShare) =>
      runChain(own, patterns, { order: entrants[place], pricing: options.pricing, timeShare }),
    );
  },
};

/** CGH of Melega et al. */
export const columnFixing: Method<object, Pattern[], PlantProblem> = {
  name: 'column-fixing',
  summary: 'the whole model, with only the patterns that its LP uses',
  exact: false,
  settings: z.object({}),
  tasks: hybrid.tasks,
  async solve(run) {
    const patterns = await rootPatterns(run);
    const order = { rank: () => 0, steps: [] };
    if (patterns) await runChain(run.branch('whole'), patterns, { order, pricing: false, timeShare: 1 });
  },
};

/** Proves the LP's bound, and keeps only the patterns that it uses. Undefined if there is no plan. */
export async function rootPatterns(run: Run<Pattern[], PlantProblem>): Promise<Pattern[] | undefined> {
  if (run.resumed) return run.resumed;
  const { bound, used } = await run.call(pricePatterns, () => ({
    patterns: [],
    fixed: [],
    seconds: rootShare * run.budgetLeft(),
  }));
  if (bound === Infinity) return undefined;
  if (Number.isFinite(bound)) run.detail('rootBound', objectiveFor(run.problem, bound));
  run.count('columns', used.length);
  run.checkpoint(() => used);
  return used;
}

/**
 * Whatever ranks before a step's end is whole, so a pattern that is generated for a part of the plan that is already
 * fixed has its setup decided in the next step. The last step makes everything whole, frequencies too.
 */
async function runChain(
  run: Run<Chain, PlantProblem>,
  root: Pattern[],
  { order, pricing, timeShare }: { order: Order; pricing: boolean; timeShare: number },
): Promise<void> {
  const { plant } = run.problem;
  const { rank, steps } = order;
  // The reserve pays for HiGHS overrunning, and for a second try at the end.
  const shareOf = (step: number): number => (0.9 * timeShare) / (steps.length + 1 - step);
  const chain = await rollWindows(
    run,
    { patterns: root, fixed: [], step: 0 },
    {
      shareOfTime: ({ step }) => (step < steps.length ? shareOf(step) : 0),
      async solveNext(before, seconds) {
        const { patterns, step } = before;
        const { setups } = patternModel(plant, patterns);
        const keysBefore = (end: number): string[] => setups.flatMap((setup) => (rank(setup) < end ? setup.key : []));
        const open = await run.call(solveWindow, () => ({
          ...before,
          whole: keysBefore(steps[step].wholeBefore),
          seconds: seconds(),
        }));
        if (!open) return 'dead-end';
        const isOpen = new Set(open);
        const fixed = keysBefore(steps[step].fixedBefore).map((key): [string, number] => [
          key,
          Number(isOpen.has(key)),
        ]);
        const priced = pricing && (await run.call(pricePatterns, () => ({ patterns, fixed, seconds: seconds() / 3 })));
        const grown = distinct([...patterns, ...(priced ? priced.used : [])]);
        run.count('columns', grown.length - patterns.length);
        return { patterns: grown, fixed, step: step + 1 };
      },
    },
  );

  run.count('rounds');
  const last = (): Window => ({ ...chain, seconds: shareOf(chain.step) * run.budgetLeft() });
  if (chain.step === steps.length && (await run.call(solveWindow, last))) return;
  // The paper gives up at a dead end. Here nothing stays fixed, and one-item patterns can make up what is missing.
  run.count('backtracks');
  const patterns = distinct([...chain.patterns, ...homogeneous(plant)]);
  await run.call(solveWindow, () => ({ patterns, fixed: [], seconds: timeShare * run.budgetLeft() }));
}
