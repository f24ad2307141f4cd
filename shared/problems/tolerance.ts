/** Whether `amount` breaks `limit` by more than a solver's rounding can explain. */
export function exceeds(amount: number, limit: number): boolean {
  return !(amount <= limit + 2e-6 * Math.max(1, Math.abs(limit)));
}

/** Takes a solver's last digits off a quantity, so that 6959.9999999997 reads 6960. */
export function tidy(quantity: number): number {
  return Math.abs(quantity) < 1e-9 ? 0 : Number(quantity.toPrecision(11));
}
