import { sum } from '../../support/arrays.ts';
import { formatAmount } from '../../support/words.ts';
import { exceeds } from '../tolerance.ts';
import type { Shop } from './shop.ts';

/** Whatever is due by a period takes its hours by then, and one setup at least for each product. */
export function obstacles({ hours, products }: Shop): string[] {
  const due = products.map(() => 0);
  let available = 0;
  for (const [period, more] of hours.entries()) {
    available += more;
    for (const [product, { demand }] of products.entries()) due[product] += demand[period];
    const needed = sum(
      products.map(({ setupHours, hoursPerUnit }, product) =>
        due[product] > 0 ? setupHours + hoursPerUnit * due[product] : 0,
      ),
    );
    if (exceeds(needed, available)) {
      return [
        `The demand up to period ${period + 1} takes at least ${formatAmount(needed)} hours, with one setup for each ` +
          `product, but there are only ${formatAmount(available)} by then.`,
      ];
    }
  }
  return [];
}
