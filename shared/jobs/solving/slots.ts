import * as tolerance from '../../model/tolerances.ts';
import { minBy } from '../../support/arrays.ts';
import { now, soon } from '../../support/time.ts';

/** Use and gain fade over this many seconds, so that effort follows what pays now. */
const memorySeconds = 10;
/** What is left of its weight to a method that gains nothing while another does. */
const idleShare = 0.25;

class FadingSum {
  private total = 0;
  private since = now();

  add(amount: number): void {
    this.total = this.value + amount;
    this.since = now();
  }

  get value(): number {
    return this.total * Math.exp((this.since - now()) / memorySeconds);
  }
}

/** One method's claim on the workers. */
export class Claim {
  held = 0;
  seconds = 0;
  /** Takes the place of its payoff. */
  favour?: () => number;
  readonly used = new FadingSum();
  /** By how much it has narrowed the gap. */
  readonly gained = new FadingSum();

  constructor(readonly weight: number) {}

  get payoff(): number {
    return this.gained.value / (1 + this.used.value);
  }
}

/** Lets a fixed number of solves run at once. A free slot goes to the claim that is furthest behind its share. */
export class Slots {
  private readonly waiting: { claim: Claim; grant(): void }[] = [];

  constructor(private free: number) {}

  /** Resolves with the function that gives the slot back. */
  async take(claim: Claim): Promise<() => void> {
    await new Promise<void>((grant) => {
      this.waiting.push({ claim, grant });
      this.grantSoon();
    });
    const taken = now();
    return () => {
      claim.used.add(now() - taken);
      claim.seconds += now() - taken;
      claim.held--;
      this.free++;
      this.grantSoon();
    };
  }

  /** Deferred, so that a method which has just given a slot back can ask for the next and compete for it. */
  private grantSoon(): void {
    soon(() => {
      while (this.free > 0 && this.waiting.length > 0) {
        const claims = new Set(this.waiting.map(({ claim }) => claim));
        const bestPayoff = Math.max(tolerance.tiny, ...[...claims].map(({ payoff }) => payoff));
        const share = ({ weight, favour, payoff }: Claim): number =>
          weight * (favour?.() ?? idleShare + ((1 - idleShare) * payoff) / bestPayoff);
        const next = minBy(claims, (claim) => (claim.used.value + claim.held) / share(claim));
        const [{ claim, grant }] = this.waiting.splice(
          this.waiting.findIndex((waiter) => waiter.claim === next),
          1,
        );
        this.free--;
        claim.held++;
        grant();
      }
    });
  }
}
