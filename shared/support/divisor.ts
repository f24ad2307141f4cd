/** Of whole numbers; 0 if all are 0. */
export function greatestCommonDivisor(values: Iterable<number>): number {
  let divisor = 0;
  for (const value of values) {
    for (let rest = Math.abs(value); rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor;
}
