import type { Random } from '../../support/random.ts';
import type { Context } from '../method.ts';
import type { Plan } from '../problem.ts';
import type { Landscape, Walker } from './landscape.ts';

/** A worker's walker between two tasks, with its LP and basis. */
export class WarmWalker {
  private idle?: Walker;

  constructor(private readonly landscape: Landscape | undefined) {}

  /** The worker's own for the problem's landscape. */
  static of(context: Context): WarmWalker {
    return context.cached('walker', () => new WarmWalker(context.problem.landscape));
  }

  /** Lends out a walker at `plan`. Undefined if there can be none. */
  use<Value>(
    plan: Plan | undefined,
    random: Random,
    cooled: number | undefined,
    action: (walker: Walker) => Value,
  ): Value | undefined {
    if (!(plan && this.idle?.jumpTo?.(plan))) this.dispose();
    const walker = this.idle ?? this.landscape?.enter(plan, random, cooled);
    this.idle = undefined;
    if (!walker) return undefined;
    try {
      const value = action(walker);
      // One that has thrown may be halfway through a move.
      if (walker.jumpTo) this.idle = walker;
      return value;
    } finally {
      if (!this.idle) walker.dispose?.();
    }
  }

  dispose(): void {
    this.idle?.dispose?.();
    this.idle = undefined;
  }
}
