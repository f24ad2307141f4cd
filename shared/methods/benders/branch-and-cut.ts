import type { Outcome } from '../../model/solver.ts';
import { now } from '../../support/time.ts';
import { farmOut } from '../tree/farm.ts';
import { type PseudocostState, Pseudocosts } from '../tree/pseudocosts.ts';
import { rootOf, Tree, type TreeNode, type TreeState } from '../tree/tree.ts';
import { isIntegral } from './certificate.ts';
import type { Engine } from './engine.ts';
import { MasterSearch, type NodeData } from './master-search.ts';
import { searchMasterSubtrees } from './subtrees.ts';

export interface SearchState {
  tree: TreeState<NodeData>;
  pseudocosts: PseudocostState;
}

/** A round shorter than this, or than a trip to the workers, cannot keep them busy. */
const smallRoundSeconds = 0.05;
/** A smaller tree is over before the workers have built their masters. */
const leastOpenNodes = 8;
/** Workers get so many of the cuts that the tree began with, and so many of each other's latest. */
const cutsShared = 400;

/** Branch-and-Benders-cut. Slow subproblems are fanned out at each node. With quick ones, the workers take whole subtrees. */
export class BranchAndCut {
  private readonly tree: Tree<NodeData>;
  private readonly pseudocosts: Pseudocosts;
  private readonly nodes: MasterSearch;
  private readonly rounds = { count: 0, seconds: 0 };

  constructor(private readonly engine: Engine) {
    const saved = engine.run.resumed?.search;
    this.tree = new Tree(saved?.tree ?? rootOf({ restrictions: [] }));
    this.pseudocosts = new Pseudocosts(saved?.pseudocosts);
    this.nodes = new MasterSearch(engine.master, this.pseudocosts, {
      gap: engine.run.gap,
      cutsFractions: engine.settings.rootCuts === undefined,
      incumbent: () => engine.cutoff,
    });
  }

  async search(): Promise<void> {
    const { engine, tree, nodes } = this;
    const { run } = engine;
    for (let node = tree.next(nodes.cutoff); node; node = tree.next(nodes.cutoff)) {
      const solution = await this.solveNode(node);
      if (!run.active() || engine.hasRay) return;
      nodes.leave(tree, node, solution);
      run.count('nodes');
      this.publish();
      if (this.suitsSubtrees()) return this.farmOut();
    }
    run.prove(tree.bound);
  }

  /** Raises the node's bound by rounds of cuts. */
  private async solveNode(node: TreeNode<NodeData>): Promise<Outcome> {
    const { engine, nodes, rounds } = this;
    const { master } = engine;
    nodes.enter(node);
    for (;;) {
      const solution = await engine.solveMaster();
      const point = nodes.pointToCut(node, solution);
      if (!point) return solution;
      engine.separate(point);
      const started = now();
      const { cost } = await engine.startRound(point).finished;
      rounds.count++;
      rounds.seconds += now() - started;
      if (engine.solvesIntegers && isIntegral(master.model, point) && !master.cutsOff(solution))
        await engine.solveIntegers(point, cost);
      if (!master.cutsOff(solution) || engine.hasRay) return solution;
    }
  }

  private suitsSubtrees(): boolean {
    const { run, hasIntegerRecourse, settings } = this.engine;
    if (hasIntegerRecourse || settings.subtrees === 'never') return false;
    const isQuick = this.rounds.seconds < this.rounds.count * Math.max(smallRoundSeconds, run.roundTrip);
    return settings.subtrees === 'always' || (run.workers > 1 && isQuick && this.tree.openCount >= leastOpenNodes);
  }

  private farmOut(): Promise<void> {
    const { engine, pseudocosts } = this;
    const { run, master, settings } = engine;
    // Workers may still know the numbers of an earlier shift.
    let number = Math.floor(now()) * 2 ** 20;
    const first = master.cuts.slice(0, cutsShared).map((cut) => ({ ...cut, number: number++ }));
    let latest: typeof first = [];
    return farmOut(run, this.tree, {
      cutoff: () => this.nodes.cutoff,
      async search(take) {
        const report = await run.call(searchMasterSubtrees, () => ({
          ...take(),
          settings,
          groups: master.groups,
          incumbent: engine.cutoff,
          cuts: [...first, ...latest],
          pseudocosts: pseudocosts.state,
        }));
        latest = [...latest, ...report.cuts.map((cut) => ({ ...cut, number: number++ }))].slice(-cutsShared);
        pseudocosts.merge(report.pseudocosts);
        for (const [figure, amount] of Object.entries(report.figures)) run.count(figure, amount);
        return report;
      },
      onProgress: () => this.publish(),
    });
  }

  private publish(): void {
    const { engine, tree } = this;
    engine.run.prove(tree.bound);
    engine.checkpoint(() => ({ tree: tree.state(), pseudocosts: this.pseudocosts.state }));
  }
}
