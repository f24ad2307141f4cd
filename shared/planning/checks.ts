import * as tolerance from '../model/tolerances.ts';

/** Whether `amount` breaks `limit` by more than a solver's rounding can explain. */
export function exceeds(amount: number, limit: number): boolean {
  return !(amount <= limit + tolerance.plan * Math.max(1, Math.abs(limit)));
}

/** Takes a solver's last digits off a quantity, so that 6959.9999999997 reads 6960. */
export function tidy(quantity: number): number {
  return Math.abs(quantity) < tolerance.zero ? 0 : Number(quantity.toPrecision(11));
}

/** For figures that are only read. Sums of tidy quantities have noise of their own, beside figures as large as `scale`. */
export function withoutNoise(figure: number, scale = 1): number {
  if (Math.abs(figure) <= tolerance.noise * scale) return 0;
  // Sixty-fourths of an inch are meant.
  if (Number.isInteger(figure * 64)) return figure;
  return Number(Math.abs(figure) < 1e4 ? figure.toPrecision(7) : figure.toFixed(3));
}

export function largestOf(figures: Iterable<unknown>): number {
  let largest = 0;
  for (const figure of figures) if (typeof figure === 'number') largest = Math.max(largest, Math.abs(figure));
  return largest;
}

/** A backlog that costs 1e-12 is none. The other causes keep their digits, since they must add up. */
export function withoutNoisyCauses(breakdown: Record<string, number>): Record<string, number> {
  const scale = largestOf(Object.values(breakdown));
  return Object.fromEntries(
    Object.entries(breakdown).map(([cause, amount]) => [cause, withoutNoise(amount, scale) && amount]),
  );
}
