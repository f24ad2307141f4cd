import { type BendersProblem, integersInMaster, partition } from '../../../methods/benders/index.ts';
import type { Decision, Ordering } from '../../../methods/windows/index.ts';
import { range } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { evaluator } from './evaluate.ts';
import { isHorizon, type Mill, millOf, obstacles } from './mill.ts';
import { wholeModel } from './model.ts';
import type { MillData, MillPlan } from './schema.ts';

export interface MillProblem extends BendersProblem<MillPlan> {
  mill: Mill;
}

export function millProblem(data: MillData): MillProblem {
  const mill = millOf(data);
  const counts = once(() => wholeModel(mill));
  return {
    mill,
    evaluate: evaluator(data),
    obstacles: () => obstacles(mill),
    formulations: { counts },
    decomposition: once(() => partition(counts(), integersInMaster(counts().model))),
    orderings: partitions(mill),
    racingOrders: isHorizon(mill) ? ['fr2', 'fr1', 'fr3', 'fr4'] : undefined,
  };
}

/** The four partitions of Beraldi et al. (2008). Their six blocks are taken as three of products by two of periods. */
function partitions({ periods, products, dueBy, nodes }: Mill): Record<string, Ordering> {
  const load = (product: number): number => dueBy[product][periods - 1] / (nodes[0].rates[product] || 1);
  const heaviestFirst = range(products.length).sort((one, other) => load(other) - load(one));
  const third = ({ tag }: Decision): number =>
    Math.floor((3 * heaviestFirst.indexOf(tag('product'))) / products.length);
  const stretch = ({ tag }: Decision, parts: number): number => Math.floor((parts * tag('period')) / periods);
  const by = (block: (decision: Decision) => number): Ordering => ({
    key: (decision) => [block(decision)],
    groupsAreWindows: true,
  });
  return {
    fr1: by((decision) => stretch(decision, 3)),
    fr2: by(third),
    fr3: by((decision) => 3 * stretch(decision, 2) + third(decision)),
    fr4: by((decision) => 2 * third(decision) + stretch(decision, 2)),
  };
}
