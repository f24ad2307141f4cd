import { range, splitEvenly, sum } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import { type Clock, type Cut, makeCut, noGroup } from '../benders/index.ts';
import type { CutPool } from './cut-pool.ts';
import type { Branch, Stage } from './scenario-tree.ts';
import { type Affine, type Certificate, type NodeSolution, StageSolver } from './stage-solver.ts';

/** A node, in the state that its parent leaves. */
export interface Visit {
  node: number;
  state: Float64Array;
}

export interface Report extends Certificate {
  /** The expected cost of checked solutions of the node and of all after it, or Infinity. */
  cost: number;
}

/** A node's solution, for its children to answer. */
export interface Trial extends Visit {
  stage: number;
  solution: NodeSolution;
  /** None if it has no values. */
  children: (Visit & Branch)[];
}

export interface Rules {
  keepsIntegers: boolean;
  /** A cut must raise its estimate by this share. */
  looseness: number;
  /** How far columns may go at a node that is unbounded so far. */
  reach: number;
}

/** The root is solved once in a sweep, so it can afford an estimate for more groups of its children. */
const mostGroups = { root: 32, later: 4 };
/** Makes a parent stricter about a feasibility cut than the child that it came from. */
const refusalScale = 16;
const mostRemembered = 20_000;

export class StageSolvers {
  readonly byStage: StageSolver[];

  constructor(readonly stages: Stage[]) {
    this.byStage = stages.map((stage) => new StageSolver(stage));
  }

  dispose(): void {
    for (const solver of this.byStage) solver.dispose();
  }
}

/** One pass of nested Benders (Birge 1985): states go down the tree, and cuts and costs come back up. */
export class Sweep {
  solves = 0;
  /** The children's reports, for nodes that leave the same state to the same future. */
  private readonly remembered = new Map<string, Report[]>();

  constructor(
    private readonly solvers: StageSolvers,
    private readonly pool: CutPool,
    private readonly rules: Rules,
    private readonly clock: Clock,
  ) {}

  /**
   * Depth first, so that each node has the cuts of those before it. With `random` it follows one path, and asks the
   * nodes beside that only for what their cuts so far imply (Pereira and Pinto 1991), which gives no cost.
   */
  descend(stage: number, visit: Visit, random?: Random): Report {
    for (let trial = this.open(stage, visit); ; ) {
      const reports = random ? this.sampleChildren(trial, random) : this.visitChildren(trial);
      const { report, next } = this.close(trial, reports);
      if (!next || !reports.some(({ refusal }) => refusal)) return report;
      trial = next;
    }
  }

  open(stage: number, { node, state }: Visit): Trial {
    const { futureOf, branches, carried } = this.solvers.stages[stage];
    const future = futureOf(node);
    const following = branches(future);
    const request = {
      ...this.rules,
      node,
      state,
      cuts: this.pool.of(stage, future),
      groups: groupsOf(stage, following),
    };
    const isLate = this.clock.secondsLeft() <= 0;
    const solution = isLate ? { ownCost: Infinity } : this.solvers.byStage[stage].solve(request, this.clock);
    this.solves++;
    const { values } = solution as NodeSolution;
    const left = values && Float64Array.from(carried, (column) => values[column]);
    return {
      stage,
      node,
      state,
      solution,
      children: left ? following.map((branch) => ({ ...branch, state: left })) : [],
    };
  }

  /** Takes cuts from the children's reports, which may end at a refusal. If any is new, `next` is the node solved again. */
  close(trial: Trial, reports: Report[]): { report: Report; next?: Trial } {
    const { stage, node, solution } = trial;
    const { values } = solution;
    const future = this.solvers.stages[stage].futureOf(node);
    const added = this.cutsFrom(trial, reports).filter(
      (cut) => values && this.pool.addIfHigher(stage, future, cut, values, this.rules.looseness),
    );
    // Another node may have completed the cuts of this future meanwhile.
    const isOutdated = added.length > 0 || (values && !solution.minorant);
    const next = isOutdated ? this.open(stage, trial) : undefined;
    const { minorant, refusal } = (next ?? trial).solution;
    const report = { minorant, refusal, cost: solution.ownCost + expectedCost(trial, reports) };
    return { report, next: added.length > 0 ? next : undefined };
  }

  private visitChildren({ stage, node, children }: Trial): Report[] {
    if (children.length === 0) return [];
    const key = `${stage} ${this.solvers.stages[stage].futureOf(node)} ${children[0].state.join()}`;
    const known = this.remembered.get(key);
    if (known) return known;
    const reports: Report[] = [];
    for (const child of children) {
      reports.push(this.descend(stage + 1, child));
      if (reports.at(-1)?.refusal) break;
    }
    if (this.remembered.size < mostRemembered) this.remembered.set(key, reports);
    return reports;
  }

  private sampleChildren({ stage, children }: Trial, random: Random): Report[] {
    if (children.length === 0) return [];
    const drawn = random.pick(children);
    const report = this.descend(stage + 1, drawn, random);
    return children.map((child) => {
      if (child === drawn) return report;
      const { minorant, refusal } = this.open(stage + 1, child).solution;
      return minorant || refusal ? { minorant, refusal, cost: Infinity } : this.descend(stage + 1, child, random);
    });
  }

  private cutsFrom({ stage, children }: Trial, reports: Report[]): Cut[] {
    if (children.length === 0) return [];
    const { carried } = this.solvers.stages[stage];
    // A node's own bounds may be random, but the next stage's hold for every state.
    const states = this.solvers.stages[stage + 1].model;
    const cutOf = (group: number, parts: [weight: number, Affine][]): Cut => {
      const total = (pick: (affine: Affine) => number): number =>
        sum(parts.map(([weight, part]) => weight * pick(part)));
      const slopes = range(carried.length).map((link): [number, number] => [link, total(({ slopes }) => slopes[link])]);
      const cut = makeCut(
        group,
        total(({ constant }) => constant),
        slopes,
        states,
      );
      return { ...cut, indices: cut.indices.map((link) => carried[link]) };
    };
    const refusals = reports.flatMap(({ refusal }) => (refusal ? cutOf(noGroup, [[refusalScale, refusal]]) : []));
    const estimates = splitEvenly(range(children.length), groupsOf(stage, children)).flatMap((members, group) => {
      const parts = members.flatMap((child): [number, Affine][] => {
        const minorant = reports.at(child)?.minorant;
        return minorant ? [[children[child].probability, minorant]] : [];
      });
      return parts.length === members.length ? cutOf(group, parts) : [];
    });
    return [...refusals, ...estimates];
  }
}

/** Of a trial's children, or Infinity unless each has a cost. */
export function expectedCost({ children }: Trial, reports: Report[]): number {
  return sum(children.map(({ probability }, child) => probability * (reports.at(child)?.cost ?? Infinity)));
}

function groupsOf(stage: number, branches: Branch[]): number {
  return Math.min(branches.length, stage === 0 ? mostGroups.root : mostGroups.later);
}
