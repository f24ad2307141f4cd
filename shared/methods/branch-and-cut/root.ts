import { type Inequality, withInequalities } from '../../model/extend.ts';
import type { SparseVector } from '../../model/model.ts';
import { scatter } from '../../model/sparse.ts';
import { Random } from '../../support/random.ts';
import { now } from '../../support/time.ts';
import type { Context } from '../method.ts';
import { formulationOf } from '../problem.ts';
import { rootOf, type TreeState } from '../tree/tree.ts';
import { addCuts } from './cuts/rounds.ts';
import type { Node } from './depth-first.ts';
import { Goal, type Known } from './goal.ts';
import { Heuristics } from './heuristics.ts';
import { type NodeData, pack, unpack } from './node.ts';
import { NodeSolver } from './node-solver.ts';
import { type Presolved, presolve, presolveWhole } from './presolve/presolve.ts';
import { Search } from './search.ts';

/** The job's best plan, as tasks are told of it. */
export interface Briefing {
  formulation?: string;
  cost: number;
  values?: SparseVector;
}

export function knownFrom({ formulation: name, cost, values }: Briefing, context: Context): Known {
  const formulation = formulationOf(context.problem, name);
  return { context, formulation, cost, values: values && scatter(formulation.model, values) };
}

export interface RootRequest extends Briefing {
  /** The kind's own. */
  inequalities: Inequality[];
  cutRounds: number;
  seed: number;
  /** For the cuts and the heuristics. */
  seconds: number;
}

export interface Root {
  /** With its cuts as rows. */
  presolved: Presolved;
  /** In the presolved model's costs. */
  tree: TreeState<NodeData>;
  /** In the problem's costs: all that is known of what the restarts have left out. */
  ceiling: number;
  /** In the problem's costs too. */
  bound: number;
  cuts: number;
}

/** Presolve starts again once reduced costs have fixed this share of the integers. */
const restartShare = 0.2;
const mostRestarts = 4;
/** The heuristics stop after this many turns in a row without a better plan. */
const patience = 3;
/** The logarithm of the size of a tree that is worth tuning for. */
const usualTreeDepth = 10;

/** Presolve, cuts and first plans. It gives nothing for a model that is beyond our simplex. */
export function solveRoot(request: RootRequest, known: Known): Root | undefined {
  const { model } = known.formulation;
  const deadline = now() + request.seconds;
  const random = new Random(request.seed);
  let presolved = presolveWhole(
    request.inequalities.length > 0 ? withInequalities(model, request.inequalities) : model,
  );
  let root: Root | undefined;
  for (let restarts = 0, ceiling = Infinity; presolved; restarts++) {
    const goal = new Goal(presolved, known);
    const solved = strengthen(goal, { ...request, deadline, random, ceiling });
    if (!solved) break;
    const { solver, isOpen } = solved;
    root = {
      presolved: { ...presolved, model: solver.model },
      tree: isOpen
        ? rootOf(pack(solver.basis), solver.bound)
        : { open: [], closedBound: Math.min(solver.bound, goal.limit) },
      ceiling,
      bound: Math.min(goal.proven(solver.bound), ceiling),
      cuts: (root?.cuts ?? 0) + solver.basis.rowCount - presolved.model.rowLower.length,
    };
    ceiling = Math.min(ceiling, goal.proven(Infinity));
    presolved = isOpen && restarts < mostRestarts && now() < deadline ? restarted(solver, root.presolved) : undefined;
  }
  return root;
}

interface Effort {
  cutRounds: number;
  deadline: number;
  random: Random;
  ceiling: number;
}

function strengthen(
  goal: Goal,
  { cutRounds, deadline, random, ceiling }: Effort,
): { solver: NodeSolver; isOpen: boolean } | undefined {
  const { model } = goal.presolved;
  const started = now();
  const plain = new NodeSolver(model, goal);
  unpack(plain.basis, {});
  const first = plain.solve();
  if (first === 'failed' || first === 'late') return undefined;
  if (first !== 'fractional') return { solver: plain, isOpen: false };
  goal.known.context.prove(Math.min(goal.proven(plain.bound), ceiling));
  const { solver, verdict } = addCuts(plain, cutRounds, (now() + deadline) / 2);
  if (verdict !== 'fractional') return { solver, isOpen: false };
  goal.known.context.prove(Math.min(goal.proven(solver.bound), ceiling));

  const heuristics = new Heuristics(new Search(solver.model, goal), random);
  const node: Node = { bound: solver.bound, depth: 0, data: pack(solver.basis) };
  const end = Math.min(deadline, now() + Math.max(0.1, now() - started));
  for (let idle = 0; idle < patience && now() < end && solver.bound < goal.limit && !goal.isLate; )
    idle = heuristics.takeTurn(node, end) ? 0 : idle + 1;

  // A tree's size is about exponential in its gap, and a node's time about linear in the entries.
  const gap = goal.limit < Infinity ? goal.limit - plain.bound : 0.1 * Math.abs(plain.bound);
  const slowdown = solver.model.rows.values.length / model.rows.values.length;
  const doCutsPay = usualTreeDepth * (solver.bound - plain.bound) > gap * Math.log(slowdown);
  return solver.bound < goal.limit ? { solver: doCutsPay ? solver : plain, isOpen: true } : { solver, isOpen: false };
}

function restarted(solver: NodeSolver, presolved: Presolved): Presolved | undefined {
  const { basis, integers, model } = solver;
  if (!solver.fixByReducedCosts()) return undefined;
  const [lower, upper] = [basis.lower.slice(0, basis.columnCount), basis.upper.slice(0, basis.columnCount)];
  const fixed = integers.filter((column) => lower[column] === upper[column]).length;
  return fixed < restartShare * integers.length
    ? undefined
    : presolve({ ...presolved, model: { ...model, lower, upper } });
}
