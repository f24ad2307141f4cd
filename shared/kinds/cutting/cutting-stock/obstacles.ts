import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { sum } from '../../../support/arrays.ts';
import { formatAmount, listed } from '../../../support/words.ts';
import type { CuttingData } from './schema.ts';

/** Pieces of some width or more must come from rolls at least that wide, which may be too few. */
export function obstacles({ stock, orders }: CuttingData): string[] {
  const widestFirst = orders.filter(({ demand }) => demand > 0).sort((one, other) => other.width - one.width);
  let [pieces, total] = [0, 0];
  for (const [place, { width, demand }] of widestFirst.entries()) {
    pieces += demand;
    total += demand * width;
    // The slack only ever lets more fit, so rounding cannot make an obstacle.
    const fitting = (roll: { width: number }): number => Math.floor(roll.width / width + tolerance.whole);
    const rolls = stock.filter((roll) => fitting(roll) > 0);
    if (rolls.some(({ available }) => available === undefined)) break;
    const mostPieces = sum(rolls.map((roll) => (roll.available ?? 0) * fitting(roll)));
    const mostWidth = sum(rolls.map((roll) => (roll.available ?? 0) * roll.width));
    if (pieces <= mostPieces && !exceeds(total, mostWidth)) continue;
    const names = listed(widestFirst.slice(0, place + 1).map(({ order }) => `"${order}"`));
    const supply = listed(rolls.map(({ stock: name, available }) => `${available} of "${name}"`));
    const [needed, possible] =
      pieces > mostPieces
        ? [`${formatAmount(pieces)} pieces`, mostPieces]
        : [`a width of ${formatAmount(total)} in all`, mostWidth];
    return [
      `${place > 0 ? `Orders ${names} need` : `Order ${names} needs`} ${needed}, but the rolls that are wide enough ` +
        `(${supply}) give ${formatAmount(possible)} at most.`,
    ];
  }
  return [];
}
