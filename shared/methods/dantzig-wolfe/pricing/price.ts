import { nonZeros } from '../../../model/sparse.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { now } from '../../../support/time.ts';
import type { Task } from '../../method.ts';
import type { DecomposableProblem } from '../decomposition.ts';
import type { Proposal } from '../pool.ts';
import { type Block, reformulationOf, type Source, sourceKey } from '../reformulation.ts';
import { costOf, priceByRegions } from './charges.ts';
import { HighsPricer } from './highs-pricer.ts';
import { knapsackPricer } from './knapsack-pricer.ts';
import type { Priced, Pricer, PricingProblem } from './pricer.ts';

export interface PricingRequest {
  source: Source;
  block: number;
  problem: PricingProblem;
}

export interface PricingAnswer {
  proposals: Proposal[];
  bound: number;
  /** Whether the best proposal meets the bound. */
  proven: boolean;
  seconds: number;
}

export const price: Task<PricingRequest, PricingAnswer, DecomposableProblem> = {
  name: 'price',
  run({ source, block, problem }, context) {
    const { blocks } = reformulationOf(context, source);
    const pricer = context.cached(sourceKey(`pricer ${block}`, source), () => new BlockPricer(blocks[block]));
    return answer(pricer, { block, problem }, context.secondsLeft());
  },
};

export function answer(
  pricer: BlockPricer,
  { block, problem }: Omit<PricingRequest, 'source'>,
  seconds: number,
): PricingAnswer {
  const started = now();
  const { points, bound, ray } = pricer.price(problem, seconds);
  const proposals = points.map((point) => ({ block, point: nonZeros(point), isRay: false }));
  if (ray) proposals.push({ block, point: nonZeros(ray), isRay: true });
  const best = points.length > 0 ? costOf(problem, points[0]) : Infinity;
  const proven = bound === Infinity || best - bound <= tolerance.tie * Math.max(1, Math.abs(bound));
  return { proposals, bound, proven: proven && bound > -Infinity, seconds: now() - started };
}

/** The best pricer that there is for a block, with HiGHS behind it. */
export class BlockPricer {
  private readonly special: Pricer | undefined;
  private readonly highs: HighsPricer;

  constructor(private readonly block: Block) {
    this.special = block.pricer?.() ?? knapsackPricer(block.model);
    this.highs = new HighsPricer(block.model);
  }

  price(problem: PricingProblem, seconds: number): Priced {
    const deadline = now() + seconds;
    const direct = this.special?.takesBoxes ? this.special.price(problem, seconds) : undefined;
    return direct ?? priceByRegions(problem, (region) => this.priceWithoutCharges(region, deadline - now()));
  }

  dispose(): void {
    this.special?.dispose?.();
    this.highs.dispose();
  }

  private priceWithoutCharges(problem: PricingProblem, seconds: number): Priced {
    if (seconds <= 0) return { points: [], bound: -Infinity };
    const priced = this.special?.price(problem, seconds);
    if (priced) return priced;
    if (this.block.model.rowLower.length === 0 && this.special) {
      throw new Error('a block without rows needs a pricer that takes every problem');
    }
    return this.highs.price(problem, seconds);
  }
}
