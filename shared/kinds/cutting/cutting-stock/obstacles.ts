import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { formatAmount, listed } from '../../../support/words.ts';
import type { Roll, Yard } from './yard.ts';

export function obstacles({ rolls, orders }: Yard): string[] {
  const found = [...groupBy(orders, ({ material }) => material)].flatMap(([material, same]) =>
    shortage(
      rolls.filter(({ materials }) => materials.includes(material)),
      same,
    ),
  );
  return found.length > 0 ? [...found, 'The setting partial=true cuts what the stock allows, and lists the rest.'] : [];
}

/** Pieces of some width or more must come from rolls at least that wide, which may be too few. */
function shortage(stock: Roll[], orders: Yard['orders']): string[] {
  const widestFirst = orders.toSorted((one, other) => other.width - one.width);
  let [pieces, total] = [0, 0];
  for (const [place, { width, demand }] of widestFirst.entries()) {
    pieces += demand;
    total += demand * width;
    // The slack only ever lets more fit, so rounding cannot make an obstacle.
    const fitting = (roll: Roll): number =>
      Math.floor((roll.width - roll.trim + roll.kerf) / (width + roll.kerf) + tolerance.whole);
    const rolls = stock.filter((roll) => fitting(roll) > 0);
    if (rolls.some(({ available }) => available === Infinity)) break;
    const mostPieces = sum(rolls.map((roll) => roll.available * fitting(roll)));
    const mostWidth = sum(rolls.map((roll) => roll.available * (roll.width - roll.trim)));
    if (pieces <= mostPieces && !exceeds(total, mostWidth)) continue;
    const names = [...new Set(widestFirst.slice(0, place + 1).map(({ order }) => `"${order}"`))];
    const supply = listed(rolls.map(({ name, available }) => `${available} of "${name}"`));
    const [needed, possible] =
      pieces > mostPieces
        ? [`${formatAmount(pieces)} pieces`, mostPieces]
        : [`a width of ${formatAmount(total)} in all`, mostWidth];
    return [
      `${names.length > 1 ? `Orders ${listed(names)} need` : `Order ${names} needs`} ${needed}, but the rolls that are wide enough ` +
        `(${supply}) give ${formatAmount(possible)} at most.`,
    ];
  }
  return [];
}
