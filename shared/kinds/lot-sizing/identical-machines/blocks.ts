import type { Context, Task } from '../../../methods/method.ts';
import { terms } from '../../../model/builder.ts';
import { solveFromDive } from '../../../model/dive.ts';
import type { Outcome } from '../../../model/solver.ts';
import { groupBy, minBy, range, sum } from '../../../support/arrays.ts';
import { type Counts, type Mill, pathTo, subtreeOf } from './mill.ts';
import { NodeModel, type Settled } from './model.ts';
import type { MillProblem } from './problem.ts';

/** The rolling horizons of Beraldi et al. (2008), and the four fix-and-relax variants of their 2006 paper. */
export const horizonVariants = ['rh1', 'rh2'] as const;
export const treeVariants = ['heu1', 'heu2', 'heu3', 'heu4'] as const;
export type Variant = (typeof horizonVariants | typeof treeVariants)[number];

export interface BlockRequest {
  variant: Variant;
  /** The nodes to settle, connected and with the top one first. */
  block: number[];
  settled: Settled;
  /** For rh2, the machine-periods that each product must get in the block. */
  totals?: Counts;
  seconds: number;
}

export interface BlockAnswer {
  status: Outcome['status'];
  counts?: Settled;
  /** Whether the safeguard for later periods left no solution, and had to be dropped. */
  isUnguarded?: boolean;
}

/** The paper's limit on the integers of the look-ahead. */
const mostIntegersAhead = 30;
const stagesAhead: Partial<Record<Variant, number>> = { heu2: 1, heu3: 2 };

export const solveBlock: Task<BlockRequest, BlockAnswer, MillProblem> = {
  name: 'block',
  run(request, context) {
    const { mill } = context.problem;
    const { block, variant, seconds } = request;
    const isWindow = variant === 'rh1' || variant === 'rh2';
    const answer = (model: NodeModel): BlockAnswer => {
      const { status, values } = solve(model, seconds, context);
      return {
        status,
        counts: values && Object.fromEntries(block.map((node) => [node, model.countsIn(values, node)])),
      };
    };
    const guarded = answer(isWindow ? windowModel(mill, request) : subtreeModel(mill, request, true));
    // The dummy scenario takes each product's worst rate, so it can fail where every real scenario has a plan.
    return guarded.status === 'infeasible' && !isWindow
      ? { ...answer(subtreeModel(mill, request, false)), isUnguarded: true }
      : guarded;
  },
};

function solve({ builder }: NodeModel, seconds: number, context: Context): Outcome {
  const limits = {
    seconds: Math.min(seconds, context.secondsLeft()),
    gap: context.gap,
    onBound: () => context.secondsLeft() <= 0,
  };
  return solveFromDive(builder.build(), limits, limits.seconds);
}

function windowModel(mill: Mill, { variant, block, settled, totals }: BlockRequest): NodeModel {
  const model = new NodeModel(mill, settled);
  for (const node of block) model.addNode(node, true);
  const last = block[block.length - 1];
  if (variant === 'rh1')
    model.reserve(
      last,
      mill.nodes.slice(last + 1).map(({ rates }) => rates),
    );
  for (const [product, total] of (totals ?? []).entries())
    model.builder.atLeast(terms(columnsOf(model, block, product)), total);
  return model;
}

function columnsOf({ counts }: NodeModel, block: number[], product: number): number[] {
  return block.flatMap((node) => counts.get(node)?.[product] ?? []);
}

/** The first step of rh2: the whole horizon, in which only each window's totals are whole. */
export const shareOut: Task<{ windows: number[][]; seconds: number }, Counts[] | undefined, MillProblem> = {
  name: 'share-out',
  run({ windows, seconds }, context) {
    const { mill } = context.problem;
    const model = new NodeModel(mill);
    for (const node of windows.flat()) model.addNode(node, false);
    const totals = windows.slice(0, -1).map((window) =>
      range(mill.products.length).map((product) => {
        const total = model.builder.integer();
        model.builder.equal([...terms(columnsOf(model, window, product)), [-1, total]], 0);
        return total;
      }),
    );
    const { values, bound } = solve(model, seconds, context);
    context.prove(bound);
    return values && totals.map((columns) => columns.map((column) => Math.round(values[column])));
  },
};

/** The block is integer and the rest of its subtree is relaxed, but for the look-ahead and the guarding scenario. */
function subtreeModel(mill: Mill, { variant, block, settled }: BlockRequest, isGuarded: boolean): NodeModel {
  const [top] = block;
  const subtree = subtreeOf(mill, top);
  const levels = [...groupBy(subtree.slice(1), (node) => mill.nodes[node].period).values()];
  const worstRates = levels.map((level) =>
    mill.products.map((_, product) => Math.min(...level.map((node) => mill.nodes[node].rates[product]))),
  );
  const scenarios = (levels.at(-1) ?? []).map((leaf) => pathTo(mill, leaf).slice(-levels.length));
  const guiding = scenarios.find((path) =>
    path.every((node, level) => sum(mill.nodes[node].rates) === sum(worstRates[level])),
  );
  const likeliest = minBy(scenarios, (path) => -mill.nodes[path[path.length - 1]].probability) ?? [];
  const byProbability = (level: number[]): number[] =>
    level.toSorted((one, other) => mill.nodes[other].probability - mill.nodes[one].probability);
  const ahead = variant === 'heu4' ? likeliest : levels.slice(0, stagesAhead[variant] ?? 0).flatMap(byProbability);
  const integer = new Set([
    ...block,
    ...ahead.slice(0, Math.floor(mostIntegersAhead / mill.products.length)),
    ...((isGuarded && guiding) || []),
  ]);

  const model = new NodeModel(mill, settled);
  for (const node of subtree) model.addNode(node, integer.has(node));
  if (isGuarded && !guiding) model.reserve(top, worstRates);
  return model;
}
