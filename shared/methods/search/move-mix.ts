import { mean, minBy } from '../../support/arrays.ts';
import { now } from '../../support/time.ts';

/** Time and gains fade over this many moves. */
const memory = 3000;
/** Of the mean rate of gain, what every sort of move is credited with, so that none drops out. */
const leastShare = 0.5;
/** What a move is charged at least, so that one which does not apply cannot keep its turn for ever. */
const leastSeconds = 0.000_01;

/** Shares a walker's time out among sorts of moves by what each has lately gained in a second. It suits slow moves. */
export class MoveMix<Sort> {
  private readonly accounts: { sort: Sort; seconds: number; gain: number }[];

  constructor(sorts: readonly Sort[]) {
    this.accounts = sorts.map((sort) => ({ sort, seconds: 0, gain: 0 }));
  }

  /** `move` returns by how much it has lowered the cost. */
  play(move: (sort: Sort) => number): void {
    const { accounts } = this;
    const rateOf = ({ gain, seconds }: (typeof accounts)[number]): number => (gain > 0 ? gain / seconds : 0);
    const least = leastShare * mean(accounts.map(rateOf)) || 1;
    const due = minBy(accounts, (account) => account.seconds / (least + rateOf(account))) ?? accounts[0];
    const started = now();
    due.gain += Math.max(0, move(due.sort));
    due.seconds += Math.max(now() - started, leastSeconds);
    for (const account of accounts) {
      account.seconds *= 1 - 1 / memory;
      account.gain *= 1 - 1 / memory;
    }
  }
}
