import { z } from 'zod';
import { integerColumns, type Model } from '../../model/model.ts';
import { scatter } from '../../model/sparse.ts';
import { clamp, range, splitEvenly } from '../../support/arrays.ts';
import { choose } from '../../support/errors.ts';
import { Random } from '../../support/random.ts';
import { withEarlyPlan } from '../early-plan.ts';
import { inLoops, type Method, type Run } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { formulationSetting, setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { type Chain, type ChainRules, newChain, runChain } from './chain.ts';
import { type Ordering, orderingsOf, packGroups, sortIntoGroups } from './ordering.ts';
import { fixNonZeros, reopenBrokenRows } from './repairs.ts';
import { growWindows, searchOrders, type Trial } from './tuning.ts';

const settings = z.object({
  formulation: formulationSetting,
  order: setting.text('the order in which integers are fixed; several, joined by commas, race').optional(),
  windows: setting.count('cut the integers into this many equal windows, instead of sizing them').optional(),
  size: setting.count('or into windows of this many integers').optional(),
  overlap: setting.fraction('share of the next window that is integer too').default(0),
  ahead: setting.count('or how many integers after a window are integer too', 0).default(0),
  lookahead: setting.count('periods after a window that are modelled in full; later ones are coarse', 0).default(2),
  taper: setting.positive("the first window's time over the last one's").default(2),
  repair: setting.choice('how to deal with dead ends', ['back-up', 'penalty', 'adjusted']).default('back-up'),
  tune: setting
    .choice('run again and again, to improve the order or to grow the windows', ['none', 'order', 'sizes'])
    .default('none'),
  shake: setting.fraction('with tune=order, the share of integers moved at a time; at least one is').default(0),
  join: setting.fraction('with tune=sizes, the share of windows joined after each run').default(0.2),
});
type Settings = z.infer<typeof settings>;

/** HiGHS finds good solutions for about this many integers in a second or two. */
const windowSize = 250;
/** With this share of the time a chain does little more than dive. */
const hastyShare = 0.03;

interface Entrant {
  ordering: Ordering;
  /** How many of the usual windows make one. */
  scale: number;
  timeShare: number;
}

export const relaxAndFix: Method<Settings> = {
  name: 'relax-and-fix',
  summary: 'fixes the integers window by window, with the later ones relaxed',
  exact: false,
  settings,
  tasks: [solveSubproblem],
  solve: (run, options) =>
    withEarlyPlan(run, () => raceOrders(run, options), { formulation: options.formulation, holdsWorker: true }),
};

async function raceOrders(run: Run, options: Settings): Promise<void> {
  const { model } = formulationOf(run.problem, options.formulation);
  const orderings = orderingsOf(run.problem, model, new Random(run.seed));
  const orders = options.order?.split(',') ?? run.problem.racingOrders ?? Object.keys(orderings).slice(0, 1);
  // Spare workers race the same orders with larger windows.
  const isSized = options.windows ?? options.size ?? (options.tune !== 'none' || run.problem.racingOrders);
  const scales = range(isSized ? 1 : clamp(Math.floor(run.workers / orders.length), 1, 4));
  const entrants = orders.flatMap((order) =>
    scales.map((larger) => ({ order, ordering: choose('order', order, orderings), scale: larger + 1 })),
  );
  // With more chains than workers they take turns, so each plans with its share of the time.
  const timeShare = Math.min(1, run.workers / entrants.length);
  const workers = Math.ceil(run.workers / entrants.length);
  const isLong = integerColumns(model).length > 4 * windowSize;
  await inLoops(entrants.length, async (loop) => {
    const { order, ordering, scale } = entrants[loop];
    const name = `${order} ${scale}`;
    const entrant = { ordering, scale, timeShare };
    // A long chain has no plan until its time is nearly up, and one late dead end can leave it with none.
    if (scale === 2 && isLong)
      await race(run.branch(`${order} hasty`), options, { ordering, scale: 1, timeShare: hastyShare });
    if (options.tune === 'none') return race(run.branch(name), options, entrant);
    const windows = cut(model, options, entrant, integerColumns(model), new Float64Array(model.cost.length));
    const trial = trialOf(run, options, timeShare);
    return options.tune === 'order'
      ? searchOrders(run.branch(name, { workers }), windows, trial, options.shake)
      : growWindows(run.branch(name, { workers }), windows, trial, options.join);
  });
}

function cut(
  model: Model,
  { windows, size }: Pick<Settings, 'windows' | 'size'>,
  { ordering, scale }: Entrant,
  columns: number[],
  values: Float64Array,
): number[][] {
  const groups = sortIntoGroups(model, columns, ordering, values);
  if (windows) return splitEvenly(groups.flat(), windows);
  if (size) return splitEvenly(groups.flat(), Math.ceil(columns.length / size));
  const usual = ordering.groupsAreWindows
    ? groups
    : packGroups(groups, Math.min(windowSize, Math.ceil(columns.length / 4)));
  return splitEvenly(usual, Math.ceil(usual.length / scale)).map((joined) => joined.flat());
}

function rulesOf({ formulation, overlap, ahead, taper, lookahead, repair }: Settings, timeShare: number): ChainRules {
  return { formulation, overlap, ahead, taper, lookahead, timeShare, tail: 'coarse', penalises: repair === 'penalty' };
}

async function race(run: Run<Chain>, options: Settings, entrant: Entrant): Promise<void> {
  const { formulation } = options;
  const { model } = formulationOf(run.problem, formulation);
  const integers = integerColumns(model);
  const rules = rulesOf(options, entrant.timeShare);
  let values: Float64Array = new Float64Array(model.cost.length);
  if (entrant.ordering.dynamic) {
    rules.reorder = (chain) => cut(model, { windows: chain.open.length }, entrant, chain.open.flat(), chain.values);
    const relaxed = Int32Array.from(integers);
    const root = run.resumed
      ? undefined
      : await run.call(solveSubproblem, () => ({ formulation, relaxed, seconds: run.budgetLeft() / 4 }));
    values = scatter(model, root?.integers);
  }

  const chain = run.resumed ?? newChain(model, cut(model, options, entrant, integers, values));
  const save = (): void => run.checkpoint(() => chain);
  if (options.repair === 'adjusted' && !run.resumed) await fixNonZeros(run, chain, rules);
  await runChain(run, chain, rules, save);
  // A solution that breaks rows is no plan, however small its penalty.
  if (reopenBrokenRows(chain)) await runChain(run, chain, { ...rules, penalises: false }, save);
}

function trialOf(run: Run, options: Settings, ownShare: number): Trial {
  const { model } = formulationOf(run.problem, options.formulation);
  let hasPlan = false;
  return async (windows, timeShare, from) => {
    const rules = rulesOf(options, ownShare * timeShare);
    const chain = newChain(model, windows);
    if (options.repair === 'adjusted') await fixNonZeros(run, chain, rules);
    else if (from && !from.inBrokenRows)
      takeOverPrefix(chain, from, options.ahead + Number(options.overlap > 0) * chain.open[0].length);
    await runChain(run, chain, rules);
    // The penalties score this run. It is mended only until some run has given a plan.
    const mended = { ...chain, seconds: [] };
    if (!hasPlan && reopenBrokenRows(mended)) await runChain(run, mended, { ...rules, penalises: false });
    hasPlan ||= mended.open.length === 0;
    return chain;
  };
}

/** Windows that an earlier run solved with the same integers in sight need not be solved again. */
function takeOverPrefix(chain: Chain, from: Chain, inSight: number): void {
  const [order, earlier] = [chain.open.flat(), from.fixed.flat()];
  const differs = order.findIndex((column, place) => column !== earlier[place]);
  let shared = (differs < 0 ? order.length : differs) - inSight;
  chain.values = from.values;
  while (chain.open.length > 1 && chain.open[0].length <= shared) {
    shared -= chain.open[0].length;
    chain.fixed.push(...chain.open.splice(0, 1));
  }
}
