import type { Run } from '../method.ts';
import { untilQuorum } from '../quorum.ts';
import type { PricingRound } from './column-generation.ts';
import type { DecomposableProblem } from './decomposition.ts';
import { type PricingAnswer, price } from './pricing/price.ts';

/** So that the answers of a block that is always slow cannot pile up. */
const mostRoundsBehind = 2;

/** Prices rounds on the workers, and lets the master go on while the slowest blocks are still out. */
export class RoundPricer {
  private readonly behind: Promise<unknown>[] = [];

  constructor(
    private readonly run: Run<unknown, DecomposableProblem>,
    private readonly quorum: number,
  ) {}

  async price({ requests, early }: PricingRound): Promise<(PricingAnswer | undefined)[]> {
    if (!early || this.quorum === 1) return this.run.map(price, requests);
    const answers: (PricingAnswer | undefined)[] = requests.map(() => undefined);
    const arrivals = this.run.stream(price, requests).map(async (arrival, index) => {
      const answer = await arrival;
      answers[index] = answer;
      return answer;
    });
    const oldest = this.behind.length >= mostRoundsBehind ? this.behind.shift() : undefined;
    await Promise.all([untilQuorum(arrivals, this.quorum, early.improves), oldest]);
    if (answers.includes(undefined)) {
      this.run.count('earlyRounds');
      // A round that is never completed only goes without its bound.
      this.behind.push(Promise.all(arrivals).then(early.onComplete, () => {}));
    }
    return [...answers];
  }
}
