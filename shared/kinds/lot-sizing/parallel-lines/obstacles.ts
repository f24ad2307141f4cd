import { exceeds } from '../../../planning/checks.ts';
import { minBy, range, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { Plant } from './plant.ts';

/** Demand may wait, so only the first lots and the warehouse can rule out every plan. */
export function obstacles({ machines, products, warehouseCapacity }: Plant): string[] {
  const found: string[] = [];
  for (const { name, setups, hours } of machines) {
    const quickest = minBy(setups, ({ minimumLot, hoursPerUnit }) => minimumLot * hoursPerUnit);
    const needed = quickest ? quickest.minimumLot * quickest.hoursPerUnit : 0;
    if (quickest && exceeds(needed, hours[0])) {
      found.push(
        `Machine "${name}" must start with a lot in period 1, where it has ${formatAmount(hours[0])} hours, but its ` +
          `quickest minimum lot, of "${products[quickest.product].name}", takes ${formatAmount(needed)}.`,
      );
    }
  }
  // Stock that is never added to is at its highest in the first period.
  const left = products.map(({ opening, demand }) => Math.max(0, opening - demand[0]));
  if (exceeds(sum(left), warehouseCapacity)) {
    const most = minBy(range(products.length), (product) => -left[product]) ?? 0;
    found.push(
      `After the demand of period 1, ${formatAmount(sum(left))} units of opening stock are left, but the warehouse holds ` +
        `${formatAmount(warehouseCapacity)}. The largest part is ${formatAmount(left[most])} of "${products[most].name}".`,
    );
  }
  return found;
}
