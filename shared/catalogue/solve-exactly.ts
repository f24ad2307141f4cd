import type { Model } from '../model/model.ts';
import { solveModel } from '../model/solve.ts';
import type { Outcome } from '../model/solver.ts';

/** Solves a small model on this thread, for a pricer or a logic-based check. `bound` is proven whatever the status. */
export function solveExactly(
  model: Model,
  seconds = Infinity,
): Pick<Outcome, 'status' | 'objective' | 'bound' | 'values'> {
  const { status, objective, bound, values } = solveModel(model, { seconds, gap: 0 });
  return { status, objective, bound, values };
}
