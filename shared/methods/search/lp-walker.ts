import type { TrialLp } from '../../lp/trial-lp.ts';
import type { Random } from '../../support/random.ts';
import type { Plan } from '../problem.ts';
import type { Walker } from './landscape.ts';

/**
 * A walker whose position is the setups, and whose quantities come from the LP that those leave (Meyr 2000). A `Move`
 * is whatever says where to go: a whole position, or the changes to this one.
 */
export abstract class LpWalker<Move, P extends Plan, Lp extends TrialLp = TrialLp> implements Walker<P> {
  /** What the position costs outside the LP, such as its changeovers. */
  protected fixedCost = 0;

  constructor(protected readonly lp: Lp) {}

  /** Undefined if the move that was drawn does not apply. */
  protected abstract draw(random: Random): Move | undefined;
  /** The move to a plan, or without one to a start of the kind's own. */
  protected abstract moveTo(plan: P | undefined): Move | undefined;
  /** Sets the bounds that the move changes, and returns the fixed cost after it: Infinity if it breaks a rule. */
  protected abstract setBounds(move: Move): number;
  /** Takes the move into the position, once the LP has accepted it. */
  protected abstract keep(move: Move): void;
  abstract plan(): P;

  get cost(): number {
    return this.fixedCost + this.lp.objective;
  }

  step(random: Random, threshold: number): void {
    this.attempt(this.draw(random), threshold);
  }

  jumpTo(plan: P | undefined): boolean {
    return this.attempt(this.moveTo(plan), Infinity);
  }

  /** For `Landscape.enter`. */
  startedAt(plan: P | undefined): this | undefined {
    if (this.jumpTo(plan)) return this;
    this.dispose();
    return undefined;
  }

  dispose(): void {
    this.lp.dispose?.();
  }

  /** Makes the move if it keeps the rules and the cost stays within `threshold`. */
  protected attempt(move: Move | undefined, threshold: number): boolean {
    if (move === undefined) return false;
    const fixedCost = this.setBounds(move);
    if (!this.lp.acceptIfBelow(fixedCost === Infinity ? -Infinity : threshold - fixedCost)) return false;
    this.fixedCost = fixedCost;
    this.keep(move);
    return true;
  }
}
