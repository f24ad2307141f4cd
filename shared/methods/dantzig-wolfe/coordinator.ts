import { clamp, sum } from '../../support/arrays.ts';
import { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import { Interrupted, type Run } from '../method.ts';
import { objectiveFor } from '../problem.ts';
import { quorumFor } from '../quorum.ts';
import { farmOut, type Remainder, type Slice } from '../tree/farm.ts';
import { type PseudocostState, Pseudocosts } from '../tree/pseudocosts.ts';
import { rootOf, Tree, type TreeState } from '../tree/tree.ts';
import { Search } from './branch-and-price.ts';
import { ColumnGeneration, isOutOfTime, type Relaxation, type Steps } from './column-generation.ts';
import type { DecomposableProblem, Use } from './decomposition.ts';
import { Domain, type Restrictions, unrestricted } from './domain.ts';
import { columnsFromMip } from './first-columns.ts';
import type { Mix } from './master.ts';
import { settledIntegers } from './neighbourhood.ts';
import type { PackedColumns } from './pool.ts';
import { reformulationOf } from './reformulation.ts';
import { RoundPricer } from './round-pricer.ts';
import type { Settings } from './settings.ts';
import { offerStart, valuesOf } from './solution.ts';
import { relaxationDuals } from './stabilisation.ts';
import { columnsToSend, perform, runTreeTask, type TreeTask } from './tree-tasks.ts';

export interface Checkpoint {
  columns: PackedColumns;
  /** The root's best duals. */
  duals: Float64Array;
  tree: TreeState<Restrictions>;
  pseudocosts: PseudocostState;
  /** How many heuristic tree tasks have started. */
  attempts: number;
}

const columnsSaved = 5000;
const columnsInMip = 2000;
/** The heuristics take turns in this order. */
const turns = ['dive', 'neighbourhood', 'dive', 'restricted MIP'] as const;
/** Of the time after the root. */
const heuristicShare = 0.25;
/** A round of pricing shorter than this, or than a trip to the workers, is not worth sending. */
const smallRoundSeconds = 0.05;

/** In seconds. Each tree task first rebuilds its master's basis. */
const [shortestTreeTask, longestSlice] = [0.1, 2];

/** The orchestrator's part: it solves the root, keeps the tree and the pool, and hands out tree tasks. */
export class Coordinator {
  private readonly generation: ColumnGeneration;
  private readonly tree: Tree<Restrictions>;
  private readonly pseudocosts: Pseudocosts;
  private readonly pricer: RoundPricer;
  private rootDuals: Float64Array | undefined;
  private rootMix: Mix | undefined;
  private rootValues: Float64Array | undefined;
  private attempts: number;
  private readonly spent = { tree: 0, heuristics: 0 };
  private heuristicsRunning = 0;

  constructor(
    private readonly run: Run<Checkpoint, DecomposableProblem>,
    private readonly settings: Settings,
  ) {
    const { resumed } = run;
    const reformulation = reformulationOf(run, settings);
    const duals = resumed?.duals ?? relaxationDuals(reformulation, 0.1 * run.secondsLeft());
    this.generation = new ColumnGeneration(reformulation, settings, duals);
    this.pricer = new RoundPricer(run, quorumFor(run.workers, settings.quorum));
    this.tree = new Tree(resumed?.tree ?? rootOf(unrestricted));
    this.pseudocosts = new Pseudocosts(resumed?.pseudocosts);
    this.attempts = resumed?.attempts ?? 0;
    const { blocks, linking } = reformulation;
    run.detail('blocks', {
      count: sum(blocks.map(({ count }) => count)),
      distinct: blocks.length,
      linkingRows: linking.rowLower.length,
    });
    if (resumed) {
      this.generation.adopt(resumed.columns);
      run.count('resumedColumns', resumed.columns.blocks.length);
    } else this.generation.adopt(offerStart(run, reformulation, this.generation.master.pool));
  }

  /** After a checkpoint this takes a few rounds, which also tell how long pricing takes here. */
  async solveRoot(): Promise<Relaxation['status']> {
    const { run, generation, tree } = this;
    const { reformulation } = generation;
    const { startGap } = this.settings;
    if (startGap !== undefined && !run.resumed)
      generation.adopt(await columnsFromMip(run, reformulation, generation.master.pool, startGap));
    const goal = {
      cutoff: Infinity,
      onBound: (bound: number) => run.prove(bound),
      precision: this.settings.stop === 'proof' ? ('rounded' as const) : ('full' as const),
    };
    const root = await this.priceOnWorkers(generation.solve(run, new Domain(reformulation, unrestricted), goal));
    this.rootDuals = generation.duals;
    if (Number.isFinite(root.bound)) run.detail('rootBound', objectiveFor(run.problem, root.bound));
    if (root.status === 'solved') {
      this.rootMix = root.solution;
      this.rootValues = valuesOf(reformulation, root.solution);
      this.newSearch().inspect(root.solution);
    }
    const bound = reformulation.roundBound(root.bound);
    for (const node of tree.state().open) if (node.depth === 0) node.bound = Math.max(node.bound, bound);
    run.prove(bound);
    return root.status;
  }

  /** Slow pricing keeps the workers busy by itself. Otherwise each takes whole subtrees and dives. */
  async search(): Promise<void> {
    const { run, generation, tree } = this;
    const isSmall = generation.secondsPerRound < Math.max(smallRoundSeconds, run.roundTrip);
    const sends = isSmall || generation.reformulation.blocks.length < 2;
    await farmOut(run, tree, {
      loops: sends ? run.workers : 1,
      longestSlice,
      mostNodes: 1,
      cutoff: () => this.newSearch().cutoff,
      search: (take) => this.searchSubtree(take, sends),
      sideWork: () => (this.wantsHeuristic() ? this.guess(this.nextHeuristic(), sends) : undefined),
      isOver: () => isOutOfTime(run) || (this.settings.stop === 'root' && !this.mayGuess),
      onProgress: () => {
        run.prove(Math.min(tree.bound, this.incumbent));
        this.save();
      },
    });
  }

  get isTreeFinished(): boolean {
    return this.tree.isFinished;
  }

  /** The model's columns that some block's solution uses which has more than this weight at the root. */
  columnsUsedAtRoot(leastWeight: number): Set<number> {
    const { blocks } = this.generation.reformulation;
    const heavy = (this.rootMix?.weights ?? []).filter(({ weight }) => weight > leastWeight);
    return new Set(
      heavy.flatMap(({ column: { block, point } }) =>
        blocks[block].members.flatMap((columns) => Array.from(point.indices, (variable) => columns[variable])),
      ),
    );
  }

  /**
   * Every solution in the pool, with its weight at the root as `times`: 0 if it is unused or the root is unfinished.
   * Of identical blocks, the first stands for all.
   */
  pooledSolutions(): Use[] {
    const { reformulation, master } = this.generation;
    const weights = new Map(this.rootMix?.weights.map(({ column, weight }) => [column, weight]));
    return [...master.pool.columns]
      .filter(({ isRay }) => !isRay)
      .map((column) => {
        const { definitions, members } = reformulation.blocks[column.block];
        const indices = column.point.indices.map((variable) => members[0][variable]);
        return { block: definitions[0], values: { ...column.point, indices }, times: weights.get(column) ?? 0 };
      });
  }

  dispose(): void {
    this.count(this.generation.takeFigures());
    this.generation.dispose();
  }

  private get incumbent(): number {
    return this.run.best?.cost ?? Infinity;
  }

  private get mayGuess(): boolean {
    return this.settings.heuristics && (this.settings.stop === 'proof' || this.attempts < turns.length);
  }

  /** Short at first, so that the tree soon has a node for every worker. */
  private get treeTaskSeconds(): number {
    const { run, spent } = this;
    return Math.max(10 * run.roundTrip, clamp((spent.tree + spent.heuristics) / (8 * run.workers), 0.1, longestSlice));
  }

  /** When one is due, or there is no node to search. */
  private wantsHeuristic(): boolean {
    const { spent, heuristicsRunning } = this;
    const isDue = heuristicsRunning === 0 && spent.heuristics <= heuristicShare * (spent.tree + spent.heuristics);
    // Heuristics beyond these mostly repeat each other, and would be paid for all the same.
    const hasRoom = heuristicsRunning < 2 * Math.sqrt(this.run.workers);
    return this.mayGuess && (this.settings.stop === 'root' || (hasRoom && (isDue || this.tree.openCount === 0)));
  }

  private nextHeuristic(): TreeTask {
    const { run, generation, rootValues, treeTaskSeconds: seconds } = this;
    const [cycle, turn] = [Math.floor(this.attempts / turns.length), this.attempts++ % turns.length];
    const mipSeconds = Math.max(2 * seconds, run.secondsLeft() / (this.settings.stop === 'root' ? 10 : 40));
    if (turns[turn] === 'restricted MIP') {
      return { type: 'restricted MIP', columns: generation.master.pool.pack(columnsInMip), seconds: mipSeconds };
    }
    if (turns[turn] === 'neighbourhood' && rootValues) {
      const release = { share: 0.1 * (cycle % 4), random: new Random(run.seed + cycle) };
      const fixed = settledIntegers(generation.reformulation, rootValues, run.best?.plan, release);
      if (fixed) return { type: 'neighbourhood', fixed, seconds: mipSeconds };
    }
    return { type: 'dive', attempt: 3 * cycle + turn, seed: run.seed, seconds };
  }

  private async guess(treeTask: TreeTask, sends: boolean): Promise<void> {
    const started = now();
    this.heuristicsRunning++;
    this.generation.duals = this.rootDuals ?? this.generation.duals;
    await (sends || treeTask.type !== 'dive'
      ? this.send(treeTask)
      : this.priceOnWorkers(perform(this.newSearch(), treeTask)));
    this.heuristicsRunning--;
    this.spent.heuristics += now() - started;
  }

  private async searchSubtree(take: () => Slice<Restrictions>, sends: boolean): Promise<Remainder<Restrictions>> {
    const started = now();
    // A node takes many rounds of pricing, so the wait for a worker does not make the choice of it stale.
    const { nodes, seconds } = take();
    const [node] = nodes;
    const treeTask: TreeTask = {
      type: 'subtree',
      node,
      seconds: Math.min(Math.max(seconds, shortestTreeTask), this.treeTaskSeconds),
    };
    const left =
      node && (await (sends ? this.send(treeTask) : this.priceOnWorkers(perform(this.newSearch(), treeTask))));
    this.spent.tree += now() - started;
    return { ...(left ?? { open: nodes, closedBound: Infinity }), reached: nodes.length };
  }

  private async send(treeTask: TreeTask): Promise<TreeState<Restrictions> | undefined> {
    const { run, generation, settings, pseudocosts } = this;
    const report = await run.call(runTreeTask, () => ({
      settings,
      treeTask,
      incumbent: this.incumbent,
      duals: this.rootDuals ?? generation.duals,
      columns: columnsToSend(generation),
      pseudocosts: pseudocosts.state,
    }));
    generation.adopt(report.columns);
    pseudocosts.merge(report.pseudocosts);
    this.count(report.figures);
    return report.subtree;
  }

  private async priceOnWorkers<Result>(steps: Steps<Result>): Promise<Result> {
    let step = steps.next();
    while (!step.done) {
      this.save();
      const answers = await this.pricer.price(step.value);
      step = isOutOfTime(this.run) ? steps.throw(new Interrupted()) : steps.next(answers);
      this.count(this.generation.takeFigures());
    }
    return step.value;
  }

  private newSearch(): Search {
    return new Search(this.run, this.generation, this.pseudocosts, this.incumbent);
  }

  private count(figures: Record<string, number>): void {
    for (const [figure, amount] of Object.entries(figures)) this.run.count(figure, amount);
  }

  private save(): void {
    this.run.checkpoint(() => ({
      columns: this.generation.master.pool.pack(columnsSaved),
      duals: this.rootDuals ?? this.generation.duals,
      tree: this.tree.state(),
      pseudocosts: this.pseudocosts.state,
      attempts: this.attempts,
    }));
  }
}
