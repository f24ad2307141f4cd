import { z } from 'zod';
import type { Context, Method, Task } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import {
  cutoffFor,
  farmOut,
  type Remainder,
  rootOf,
  type Slice,
  searchSlice,
  Tree,
  type TreeState,
} from '../../../methods/tree/index.ts';
import { minBy, range } from '../../../support/arrays.ts';
import { now } from '../../../support/time.ts';
import type { GlassProblem } from './problem.ts';
import {
  byFirstPlaces,
  greedyAdd,
  greedyDrop,
  improved,
  largestFirst,
  orderPrices,
  savingsAt,
  totalWaste,
} from './selection.ts';
import { boundChoices, type Ranking, SubsetSearch, type Subsets } from './subsets.ts';

const settings = z.object({
  bounds: setting
    .choice("what prunes: nothing, the paper's first bound, both of its bounds, or prices too", boundChoices)
    .default('prices'),
  presort: setting.flag("without prices, try the orders' favourite blanks first").default(true),
});
type Settings = z.infer<typeof settings>;

/** Offers the first plans, and ranks the blanks. */
const rankBlanks: Task<Settings, Ranking, GlassProblem> = {
  name: 'rank-blanks',
  run({ bounds, presort }, context) {
    const { selection } = context.problem.penalised();
    const offer = (chosen: number[]): number[] => {
      context.offer(context.problem.planOf(chosen));
      return chosen;
    };
    const starts = [greedyAdd, greedyDrop].map((greedy) => offer(greedy(selection)));
    if (bounds !== 'prices')
      return { bounds, order: presort ? byFirstPlaces(selection) : range(selection.waste.length) };
    const best =
      minBy(
        starts.map((start) => offer(improved(selection, start))),
        (chosen) => totalWaste(selection, chosen),
      ) ?? [];
    const deadline = now() + context.secondsLeft() / 3;
    const prices = orderPrices(selection, best, () => now() < deadline && context.secondsLeft() > 0);
    const order = largestFirst(savingsAt(selection, prices));
    offer(improved(selection, order.slice(0, selection.size)));
    return { bounds, order, prices };
  },
};

interface SubsetRequest extends Slice<Subsets> {
  ranking: Ranking;
  cost: number;
}

/** A selection that leaves an order out costs the penalty at least, and is no plan. */
const cutoffAt = (cost: number, { problem, gap }: Context<GlassProblem>): number =>
  Math.min(cutoffFor(cost, gap), problem.penalised().penalty / 2);

const exploreSubsets: Task<SubsetRequest, Remainder<Subsets> & { nodes: number }, GlassProblem> = {
  name: 'subsets',
  run({ ranking, cost, ...slice }, context) {
    const { penalised, planOf } = context.problem;
    const search = context.cached(
      `subsets ${ranking.bounds} ${ranking.prices ?? ranking.order}`,
      () => new SubsetSearch(penalised().selection, ranking),
    );
    const before = search.nodes;
    const cutoff = (): number => cutoffAt(Math.min(cost, context.best?.cost ?? Infinity), context);
    const onFound = (blanks: number[]): number => cutoffAt(context.offer(planOf(blanks)), context);
    const left = searchSlice(slice, {
      cutoff,
      secondsLeft: () => context.secondsLeft(),
      explore: (node, deadline) =>
        search.explore(node, { cutoff: cutoff(), onFound }, () => now() > deadline || context.secondsLeft() <= 0),
    });
    return { ...left, nodes: search.nodes - before };
  },
};

export const enumerate: Method<Settings, { ranking: Ranking; tree: TreeState<Subsets> }, GlassProblem> = {
  name: 'enumerate',
  summary: 'branch-and-bound over sets of blanks, with subtrees on the workers',
  exact: true,
  settings,
  tasks: [rankBlanks, exploreSubsets],
  async solve(run, chosen) {
    const ranking = run.resumed?.ranking ?? (await run.call(rankBlanks, () => chosen));
    const tree = new Tree(run.resumed?.tree ?? rootOf<Subsets>({ chosen: [], next: 0 }, 0));
    const cost = (): number => run.best?.cost ?? Infinity;
    await farmOut(run, tree, {
      cutoff: () => cutoffAt(cost(), run),
      async search(take) {
        const left = await run.call(exploreSubsets, () => ({ ...take(), ranking, cost: cost() }));
        run.count('rounds');
        run.count('nodes', left.nodes);
        return left;
      },
      onProgress() {
        // No plan wastes half the penalty.
        run.prove(tree.bound >= run.problem.penalised().penalty / 2 ? Infinity : tree.bound);
        run.checkpoint(() => ({ ranking, tree: tree.state() }));
      },
    });
  },
};
