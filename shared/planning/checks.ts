import * as tolerance from '../model/tolerances.ts';

/** Whether `amount` breaks `limit` by more than a solver's rounding can explain. */
export function exceeds(amount: number, limit: number): boolean {
  return !(amount <= limit + tolerance.plan * Math.max(1, Math.abs(limit)));
}

/** Takes a solver's last digits off a quantity, so that 6959.9999999997 reads 6960. */
export function tidy(quantity: number): number {
  return Math.abs(quantity) < tolerance.zero ? 0 : Number(quantity.toPrecision(11));
}

/** For figures that are only read: sums of tidy quantities have noise of their own. */
export function withoutNoise(figure: number): number {
  if (Math.abs(figure) < tolerance.zero) return 0;
  return Number.isInteger(figure) ? figure : Number(figure.toPrecision(Math.abs(figure) < 1e6 ? 8 : 12));
}
