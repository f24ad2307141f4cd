/** For evaluators and pictures: the stock at the end of each period, negative where units are owed. */
export function netStock(opening: number, made: readonly number[], used: readonly number[] = []): number[] {
  let stock = opening;
  return made.map((units, period) => {
    stock += units - (used[period] ?? 0);
    return stock;
  });
}

/** Unit-periods held and owed, over a row of `netStock`. */
export function heldAndOwed(stock: readonly number[]): { held: number; owed: number } {
  const total = (sign: number): number => stock.reduce((units, level) => units + Math.max(0, sign * level), 0);
  return { held: total(1), owed: total(-1) };
}
