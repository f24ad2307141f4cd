import type { TrialLp } from '../../../lp/trial-lp.ts';
import { LpWalker, periodsIn, type Window, type WindowedWalker } from '../../../methods/search/index.ts';
import { range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { drawMove, type Flips, type Setups } from './moves.ts';
import type { LotsPlan } from './schema.ts';

/** With fewer setups or periods to a window, its edges cost more than its worker gains. */
const leastWindow = { setups: 2000, periods: 10 };
/** How many products or families are tried one by one, where a borrowed window does not pay as a whole. */
const mostPieces = 20;

/** Its position is the setups, and an LP finds the quantities. That LP must start out with the bounds of `setups`. */
export abstract class SetupWalker extends LpWalker<Flips, LotsPlan> implements WindowedWalker<LotsPlan> {
  private readonly periods: number;
  private window?: boolean[];

  constructor(
    lp: TrialLp,
    protected readonly setups: Setups,
    /** By product or family, the others that make its components or use it. */
    private readonly related: number[][] = [],
  ) {
    super(lp);
    this.periods = setups[0]?.length ?? 0;
  }

  protected abstract setupsOf(plan: LotsPlan): Setups;
  /** Sets the bounds that hang on these, which are flipped in `setups` for the while. Returns what that adds to the fixed cost. */
  protected abstract reopen(flips: Flips): number;

  get mostWindows(): number {
    const bySetups = (this.setups.length * this.periods) / leastWindow.setups;
    return Math.max(1, Math.floor(Math.min(bySetups, this.periods / leastWindow.periods)));
  }

  confineTo(window: Window): void {
    this.window = window.length < 1 ? periodsIn(window, this.periods) : undefined;
  }

  borrow(donor: LotsPlan, windows: Window[], allowance: number, random: Random): void {
    const theirs = this.setupsOf(donor);
    for (const window of windows) {
      const flips = this.flipsTo(theirs, periodsIn(window, this.periods));
      if (flips.length === 0 || this.attempt(flips, this.cost + allowance)) continue;
      for (const owner of random.shuffled([...new Set(flips.map(([one]) => one))]).slice(0, mostPieces)) {
        const piece = flips.filter(
          ([one, period]) =>
            (one === owner || this.related[owner]?.includes(one)) && this.setups[one][period] !== theirs[one][period],
        );
        if (piece.length > 0 && piece.length < flips.length) this.attempt(piece, this.cost);
      }
    }
  }

  protected draw(random: Random): Flips | undefined {
    return this.periods > 0 ? this.ifInWindow(drawMove(this.setups, random)) : undefined;
  }

  protected ifInWindow(flips: Flips): Flips | undefined {
    const { window } = this;
    return flips.length > 0 && (!window || flips.every(([, period]) => window[period])) ? flips : undefined;
  }

  protected moveTo(plan: LotsPlan | undefined): Flips {
    return plan ? this.flipsTo(this.setupsOf(plan)) : [];
  }

  protected setBounds(flips: Flips): number {
    this.flip(flips);
    const added = this.reopen(flips);
    this.flip(flips);
    return this.fixedCost + added;
  }

  protected keep(flips: Flips): void {
    this.flip(flips);
  }

  protected flip(flips: Flips): void {
    for (const [owner, period] of flips) this.setups[owner][period] ^= 1;
  }

  private flipsTo(wanted: Setups, window?: boolean[]): Flips {
    const periods = range(this.periods).filter((period) => window?.[period] ?? true);
    return this.setups.flatMap((own, owner) =>
      periods.filter((period) => own[period] !== wanted[owner][period]).map((period): Flips[number] => [owner, period]),
    );
  }
}
