import { ascend } from '../../../../methods/lagrange/index.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { costOf, type Line, type Schedule } from '../line.ts';
import { Counts } from './counts.ts';
import { estimate } from './estimates.ts';
import { Sweep, type SweepRules } from './sweep.ts';
import { WalkRelaxation } from './walk-relaxation.ts';

export interface Found {
  /** Cheaper than the cost to beat. */
  schedule?: Schedule;
  bound: number;
}

/** Prices a line's orders, and sweeps under the bounds that the prices give. Costs here leave out the fixed cost. */
export class Sequencer {
  private readonly counts: Counts;
  private readonly walks: WalkRelaxation;
  private readonly hasWholeCosts: boolean;

  constructor(private readonly line: Line) {
    this.counts = new Counts(line);
    this.walks = new WalkRelaxation(line, this.counts);
    // Beyond this size, rounding errors could add up to a whole unit.
    this.hasWholeCosts = [line.holding, line.opening, ...line.changeover]
      .flat()
      .every((cost) => Number.isInteger(cost) && cost * line.periods ** 2 < 1e11);
  }

  firstPrices(): Float64Array {
    return this.walks.firstPrices();
  }

  price(first: Float64Array, costToBeat: number, patience: number, goesOn: () => boolean): Float64Array {
    const dual = (prices: Float64Array, shortfall: Float64Array): number => this.walks.solve(prices, shortfall);
    return ascend(dual, first, { target: costToBeat, patience, goesOn }).prices;
  }

  sweep(prices: Float64Array, costToBeat: number, rules: Omit<SweepRules, 'cutoff'>): Found {
    const { line, counts, walks, hasWholeCosts } = this;
    walks.solve(prices, prices.slice());
    const cutoff = hasWholeCosts ? Math.round(costToBeat) - 0.99 : costToBeat * (1 - tolerance.tie);
    const { schedule, bound } = new Sweep(line, counts, estimate(line, counts, walks.start), {
      ...rules,
      cutoff,
    }).run();
    return {
      schedule: schedule && costOf(line, schedule) < cutoff ? schedule : undefined,
      bound: hasWholeCosts ? Math.ceil(bound - tolerance.looseRounding) : bound,
    };
  }
}
