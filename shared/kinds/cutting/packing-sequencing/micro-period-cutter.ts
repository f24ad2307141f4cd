import { difference, type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { range, sum } from '../../../support/arrays.ts';
import { addCounts, addSlot, type Cutter, lengthTerms, limitDistance } from './cutter.ts';
import { recourse } from './line.ts';
import { knivesFor, mostObjectsIn, type Pattern, type Shop } from './shop.ts';

/** Model 2: a row of micro-periods, each with one object or else a phantom cut that remembers the knives. */
export function addMicroPeriodCutter(builder: ModelBuilder, shop: Shop, breaksSymmetry: boolean): Cutter {
  const { periods, parts, objectLength, mostPieces } = shop;
  const slots = range(periods).map((period) =>
    range(mostObjectsIn(shop, period)).map((place) => {
      const slot = addSlot(builder, shop, period);
      const phantom = addCounts(builder, shop, period);
      builder.atMost([...lengthTerms(shop, phantom), [objectLength, slot.isCut]], objectLength, { period });
      return { ...slot, phantom, period, place };
    }),
  );

  const row = slots.flat();
  const movements = range(periods).map((): number[] => []);
  row.slice(1).forEach((slot, before) => {
    const { period, place, isCut, phantom } = slot;
    const previous = row[before];
    const settingOf = (each: typeof slot): Term[] => [...each.knives, ...terms(each.phantom)];
    const settings: [Term[], Term[]] = [settingOf(previous), settingOf(slot)];
    const moved = builder.continuous({ name: 'moved', cost: shop.knifeCost, tags: { period, ...recourse } });
    movements[period].push(moved);
    limitDistance(builder, settings, terms([moved]), 0, period);
    // Without this a phantom could move knives, in a period that has the hours to spare.
    limitDistance(builder, settings, [[mostPieces, isCut]], 0, period);
    if (!breaksSymmetry || place === 0) return;
    // (41) to (43): a period's phantoms come last, and are alike.
    builder.atMost(difference(isCut, previous.isCut), 0, { period });
    for (const [part, column] of phantom.entries())
      builder.atMost(difference(previous.phantom[part], column), 0, { period });
  });

  function encode(objects: Pattern[][], values: Float64Array): void {
    const shortest = parts.findIndex(({ length }) => Math.floor(objectLength / length) === mostPieces);
    let knives = knivesFor(shop, objects.flat()[0] ?? []);
    for (const { period, place, isCut, counts, isFull, phantom } of row) {
      const pattern = objects[period].at(place);
      if (!pattern) {
        values[phantom[shortest]] = knives;
        continue;
      }
      knives = knivesFor(shop, pattern);
      values[isCut] = 1;
      if (isFull !== undefined) values[isFull] = sum(pattern) - knives;
      for (const [part, column] of counts.entries()) values[column] = pattern[part];
    }
  }

  return { slots, movements, walks: [], order: (period) => slots[period], encode };
}
