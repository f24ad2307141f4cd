import { z } from 'zod';
import { integerColumns } from '../../model/model.ts';
import { clamp, range, splitEvenly } from '../../support/arrays.ts';
import { choose } from '../../support/errors.ts';
import { inLanes, type Method, type Run } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { formulationSetting, setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { type Chain, runChain, scatter } from './chain.ts';
import { type Ordering, orderingsOf, packGroups, sortIntoGroups } from './ordering.ts';

const settings = z.object({
  formulation: formulationSetting,
  order: setting.text('the order in which integers are fixed; several, joined by commas, race').optional(),
  windows: setting.count('cut the integers into this many equal windows, instead of sizing them').optional(),
  overlap: setting.fraction('share of the next window that is integer too').default(0),
  lookahead: setting.count('periods after a window that are modelled in full; later ones are coarse', 0).default(2),
  taper: setting.positive("the first window's time over the last one's").default(2),
});
type Settings = z.infer<typeof settings>;

/** HiGHS finds good solutions for about this many integers in a second or two. */
const windowSize = 250;

export const relaxAndFix: Method<Settings> = {
  name: 'relax-and-fix',
  summary: 'fixes the integers window by window, with the later ones relaxed',
  exact: false,
  settings,
  tasks: [solveSubproblem],
  async solve(run, options) {
    const { model } = formulationOf(run.problem, options.formulation);
    const orderings = orderingsOf(run.problem, model);
    const orders = options.order?.split(',') ?? Object.keys(orderings).slice(0, 1);
    // Spare workers race the same orders with larger windows.
    const sizes = options.windows ? 1 : clamp(Math.floor(run.workers / orders.length), 1, 4);
    const chains = orders.flatMap((order) =>
      range(sizes).map((larger) => ({
        name: `${order} ${larger + 1}`,
        ordering: choose('order', order, orderings),
        larger,
      })),
    );
    await inLanes(chains.length, (lane) => {
      const { name, ordering, larger } = chains[lane];
      // With more chains than workers they take turns, so each plans with its share of the time.
      return raceChain(run.branch(name), options, ordering, larger + 1, Math.min(1, run.workers / chains.length));
    });
  },
};

async function raceChain(
  run: Run<Chain>,
  options: Settings,
  ordering: Ordering,
  scale: number,
  timeShare: number,
): Promise<void> {
  const { formulation, windows, overlap, taper, lookahead } = options;
  const { model } = formulationOf(run.problem, formulation);
  const integers = integerColumns(model);
  const size = scale * Math.min(windowSize, Math.ceil(integers.length / 4));
  const cut = (columns: number[], values: Float64Array, count: number | undefined): number[][] => {
    const groups = sortIntoGroups(model, columns, ordering, values);
    return count ? splitEvenly(groups.flat(), count) : packGroups(groups, size);
  };

  let values: Float64Array = new Float64Array(model.cost.length);
  if (ordering.dynamic && !run.resumed) {
    const relaxed = Int32Array.from(integers);
    const root = await run.call(solveSubproblem, () => ({ formulation, relaxed, seconds: run.budgetLeft() / 4 }));
    values = scatter(model, root.integers);
  }
  const reorder = (chain: Chain): number[][] => cut(chain.open.flat(), chain.values, chain.open.length);
  await runChain(
    run,
    { fixed: [], open: integers.length > 0 ? cut(integers, values, windows) : [[]], values },
    {
      formulation,
      overlap,
      taper,
      lookahead,
      tail: 'coarse',
      timeShare,
      reorder: ordering.dynamic ? reorder : undefined,
    },
  );
}
