import { exceeds } from '../../../planning/checks.ts';
import { sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { Plant } from './plant.ts';

/** Demand may be lost, so only frozen periods can rule out every plan. */
export function obstacles({ hours, products, lotsPerPeriod }: Plant): string[] {
  return hours.flatMap((available, period) => {
    const made = products.filter(({ frozen }) => exceeds(frozen[period] ?? 0, 0));
    const needed = sum(made.map(({ frozen, hoursPerUnit }) => frozen[period] * hoursPerUnit));
    const subject = `Frozen period ${period + 1}`;
    if (made.length > lotsPerPeriod)
      return [`${subject} has ${made.length} products, and lotsPerPeriod is ${lotsPerPeriod}.`];
    if (exceeds(needed, available))
      return [`${subject} takes ${formatAmount(needed)} hours, and there are only ${formatAmount(available)}.`];
    return made
      .filter(({ frozen, mostUnits }) => exceeds(frozen[period], mostUnits[period]))
      .map(({ name }) => `${subject} has more of "${name}" than fits in the hours that are not blocked for it.`);
  });
}
