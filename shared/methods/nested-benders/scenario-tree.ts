import type { Model } from '../../model/model.ts';
import { range } from '../../support/arrays.ts';
import type { Datum, Family } from '../benders/index.ts';
import type { Plan, Problem } from '../problem.ts';

export interface Branch {
  /** Of the next stage. */
  node: number;
  /** Given its parent. */
  probability: number;
}

/** The nodes of one stage, which differ in a few numbers. Where stages are independent, a node follows many parents. */
export interface Stage {
  /** The template. Its first `links` columns are the state, which earlier stages have decided, and cost nothing. */
  model: Model;
  links: number;
  /** The columns that are the next stage's state, in its order. */
  carried: Int32Array;
  varying: Datum[];
  /** Writes a node's value for each of `varying`. */
  write(node: number, data: Float64Array): void;
  /** Nodes with the same future have the same branches, and so share their cuts. */
  futureOf(node: number): number;
  /** None in the last stage. */
  branches(future: number): Branch[];
  /** How many paths lead from the root to this stage. */
  paths: number;
}

/** Minimise the cost of the root, node 0 of the first stage, plus the expected cost of the nodes after it. */
export interface ScenarioTree<P extends Plan = Plan> {
  stages: Stage[];
  /** A plan holds the root's values alone, and is offered with the expected cost of the later stages. */
  decode(root: Float64Array): P;
}

export interface TreeProblem<P extends Plan = Plan> extends Problem<P> {
  /** Wrap it in `once`: it is asked for by every task. */
  scenarioTree(): ScenarioTree<P>;
}

export function hasIntegers({ model, links }: Stage): boolean {
  return model.integer.includes(1, links);
}

/** The stage as Benders' family of subproblems, whose members are its nodes. */
export function familyOf({ links, varying, write, paths }: Stage, model: Model): Family {
  const member = (node: number, data: Float64Array): number => {
    write(node, data);
    return 1;
  };
  return { model, links: Int32Array.from(range(links)), count: paths, varying, member };
}
