import { z } from 'zod';
import type { Model } from '../../model/model.ts';
import { nonZeros } from '../../model/sparse.ts';
import { clamp } from '../../support/arrays.ts';
import { now } from '../../support/time.ts';
import { rootCuts, rootCutTasks } from '../cut-and-branch.ts';
import type { Method, Run } from '../method.ts';
import { orElseWhole, solveWhole } from '../monolithic.ts';
import { type Formulation, formulationOf, objectiveFor } from '../problem.ts';
import { formulationSetting, setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { farmOut, type Slice } from '../tree/farm.ts';
import { Pseudocosts } from '../tree/pseudocosts.ts';
import { Tree } from '../tree/tree.ts';
import { Goal } from './goal.ts';
import type { NodeData } from './node.ts';
import type { Briefing } from './root.ts';
import { type Start, startTree } from './start.ts';
import { type SubtreeReport, searchSubtrees } from './subtrees.ts';

const settings = z.object({
  formulation: formulationSetting,
  cuts: setting.text("the formulation's families of inequalities, joined by commas; its first by default").optional(),
  cutRounds: setting.count('rounds of general cuts at the root, at most', 0).default(60),
  nodes: setting
    .choice('what searches the nodes: our own simplex, or HiGHS on whole cubes', ['simplex', 'cubes'])
    .default('simplex'),
});
type Settings = z.infer<typeof settings>;

interface Checkpoint extends Start {
  /** A release whose formulation has other columns must start again. */
  columnCount: number;
}

/** Our simplex touches every row at every pivot, and so falls behind HiGHS's on larger models. */
const mostRows = 20_000;
/** Of the time, what the kind's cuts may take, and then the root. */
const rootShare = 0.2;

export function fitsBranchAndCut({ rowLower, integer }: Model): boolean {
  return rowLower.length <= mostRows && integer.includes(1);
}

export const branchAndCut: Method<Settings, Checkpoint> = {
  name: 'branch-and-cut',
  summary: 'presolve and cuts at the root, then one tree on all workers',
  exact: true,
  settings,
  tasks: [...rootCutTasks, startTree, searchSubtrees, solveSubproblem],
  async solve(run, chosen) {
    const formulation = formulationOf(run.problem, chosen.formulation);
    const { resumed } = run;
    const start =
      resumed?.columnCount === formulation.model.cost.length ? resumed : await begin(run, formulation, chosen);
    if (start) await orElseWhole(run, () => new Coordinator(run, formulation, chosen, start).search());
    else if (run.active()) {
      run.note('The size or the numbers of this model are beyond branch-and-cut, so HiGHS solves it whole.');
      await solveWhole(run, { formulation: chosen.formulation });
    }
  },
};

async function begin(
  run: Run<Checkpoint>,
  formulation: Formulation,
  chosen: Settings,
): Promise<Checkpoint | undefined> {
  const { model, separators } = formulation;
  if (!fitsBranchAndCut(model)) return undefined;
  const { formulation: name, cuts } = chosen;
  const inequalities =
    separators || cuts ? await rootCuts(run, rootShare * run.budgetLeft(), { formulation: name, cuts }) : [];
  const { start, rootBound, figures } = await run.call(startTree, () => ({
    key: String(now()),
    cubes: chosen.nodes === 'cubes',
    ...briefing(run, formulation, chosen),
    inequalities,
    cutRounds: chosen.cutRounds,
    seed: run.seed,
    seconds: Math.min(rootShare * run.budgetLeft(), run.secondsLeft() / 2),
  }));
  for (const [figure, amount] of Object.entries(figures)) run.count(figure, amount);
  if (Number.isFinite(rootBound)) run.detail('rootBound', objectiveFor(run.problem, rootBound));
  return start && { ...start, columnCount: model.cost.length };
}

function briefing({ best }: Run, { encode }: Formulation, { formulation }: Settings): Briefing {
  const values = best && encode?.(best.plan);
  return { formulation, cost: best?.cost ?? Infinity, values: values && nonZeros(values) };
}

/** The orchestrator's part: it keeps the open nodes and the pseudocosts. */
class Coordinator {
  private readonly tree: Tree<NodeData>;
  private readonly goal: Goal;
  private readonly pseudocosts: Pseudocosts;
  private best: Briefing;
  /** So many more slices carry the model. */
  private modelsToSend: number;
  private slices = 0;
  private readonly started = now();
  private lastPlan = now();

  constructor(
    private readonly run: Run<Checkpoint>,
    private readonly formulation: Formulation,
    private readonly chosen: Settings,
    private readonly start: Checkpoint,
  ) {
    this.tree = new Tree(start.tree);
    this.goal = new Goal(start.presolved, { context: run, formulation, cost: Infinity });
    this.pseudocosts = new Pseudocosts(start.pseudocosts);
    this.best = { formulation: chosen.formulation, cost: Infinity, values: start.values };
    this.modelsToSend = 3 * run.workers;
  }

  /** Returns how it fell short of a proof, if it did. */
  async search(): Promise<string | undefined> {
    const { run, tree, goal, start } = this;
    const bound = (): number => Math.min(goal.proven(tree.bound), start.ceiling);
    const onProgress = (): void => {
      run.prove(bound());
      run.checkpoint(() => ({ ...start, tree: tree.state(), pseudocosts: this.pseudocosts.state }));
    };
    onProgress();
    const cutoff = (): number => {
      goal.listen();
      return goal.limit;
    };
    await farmOut(run, tree, { cutoff, search: (take) => this.send(take), onProgress });
    return tree.isFinished ? 'The tree ended with a gap that is left to tolerances.' : undefined;
  }

  private async send(take: () => Slice<NodeData>): Promise<SubtreeReport> {
    const { run, start } = this;
    const report = await run.call(searchSubtrees, () => ({
      ...take(),
      ...this.latestBriefing(),
      key: start.key,
      presolved: this.modelsToSend-- > 0 ? start.presolved : undefined,
      pseudocosts: this.pseudocosts.state,
      heuristicShare: this.heuristicShare(),
      cubes: this.chosen.nodes === 'cubes',
      seed: run.seed + ++this.slices,
    }));
    if (report.needsModel) this.modelsToSend = 2 * run.workers;
    if (report.pseudocosts) this.pseudocosts.merge(report.pseudocosts);
    if (report.found && report.found.cost < this.best.cost) this.improve(report.found);
    for (const [figure, amount] of Object.entries(report.figures)) run.count(figure, amount);
    run.count('rounds');
    return report;
  }

  private latestBriefing(): Briefing {
    const { run, best } = this;
    if (run.best && run.best.cost < best.cost) {
      const { cost, values = best.values } = briefing(run, this.formulation, this.chosen);
      this.improve({ cost, values });
    }
    return this.best;
  }

  private improve(better: Pick<Briefing, 'cost' | 'values'>): void {
    this.best = { ...this.best, ...better };
    this.lastPlan = now();
  }

  /** It falls while no better plan turns up, and as the tree grows and finds plans by itself. */
  private heuristicShare(): number {
    if (!this.run.best) return 1;
    const fruitful = (this.lastPlan - this.started + 0.2) / (now() - this.started + 0.2);
    return clamp((0.5 * fruitful) / Math.sqrt(1 + now() - this.started), 0.04, 0.5);
  }
}
