import { type Incumbent, relativeGap } from '../methods/method.ts';
import { flipSense } from '../methods/problem.ts';

/** All that is known of the answer, as a minimisation. It only ever improves, so copies merge in any order. */
export interface Standing {
  best?: Incumbent & { breakdown: Record<string, number> };
  bound: number;
  unbounded?: boolean;
}

export const nothingKnown: Standing = { bound: -Infinity };

export function costOf({ best }: Standing): number {
  return best?.cost ?? Infinity;
}

/** Returns `standing` itself if `news` adds nothing. */
export function merge(standing: Standing, news: Standing): Standing {
  const cheaper = costOf(news) < costOf(standing);
  const higher = news.bound > standing.bound;
  if (!cheaper && !higher && (standing.unbounded || !news.unbounded)) return standing;
  return {
    best: cheaper ? news.best : standing.best,
    bound: higher ? news.bound : standing.bound,
    unbounded: standing.unbounded || news.unbounded,
  };
}

/** A checked plan below the bound, by more than tolerances explain, shows that the bound is wrong. */
export function isContradicted(standing: Standing): boolean {
  return relativeGap(costOf(standing), standing.bound) < -1e-5;
}

export function trustedBound(standing: Standing): number {
  return isContradicted(standing) ? -Infinity : Math.min(standing.bound, costOf(standing));
}

export const statuses = ['optimal', 'feasible', 'infeasible', 'unbounded', 'no-solution'] as const;
export type Status = (typeof statuses)[number];

export function statusOf(standing: Standing, gap: number): Status {
  if (standing.unbounded) return 'unbounded';
  if (!standing.best) return standing.bound === Infinity ? 'infeasible' : 'no-solution';
  // The floor lets --gap 0 close despite rounding.
  return relativeGap(standing.best.cost, trustedBound(standing)) <= Math.max(gap, 1e-9) ? 'optimal' : 'feasible';
}

export function isSettled(standing: Standing, gap: number): boolean {
  return !['feasible', 'no-solution'].includes(statusOf(standing, gap));
}

/** In the problem's own sense, null when unknown. */
export interface Figures {
  objective: number | null;
  bound: number | null;
  gap: number | null;
}

export function figuresOf(standing: Standing, sense: { maximise?: boolean }): Figures {
  const known = (value: number): number | null => (Number.isFinite(value) && !standing.unbounded ? value : null);
  const [cost, bound] = [costOf(standing), trustedBound(standing)];
  return {
    objective: known(flipSense(sense, cost)),
    bound: known(flipSense(sense, bound)),
    gap: known(relativeGap(cost, bound)),
  };
}
