import { difference, type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { eulerTrail } from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { addSlot, type Cutter, limitDistance } from './cutter.ts';
import { recourse } from './line.ts';
import { addSequences, entryOf } from './sequences.ts';
import type { Shop } from './shop.ts';

/** Model 1 has columns for each pair of objects in each period. */
const mostPairs = 100_000;

/** Model 1: every object may be cut in any period, and a walk through the objects gives their order. */
export function addObjectCutter(builder: ModelBuilder, shop: Shop, breaksSymmetry: boolean): Cutter {
  const { periods, mostPieces } = shop;
  if (periods * shop.mostObjects ** 2 > mostPairs) {
    throw new InputError(
      `${shop.mostObjects} objects in ${periods} periods are too many for the objects model; lower objectsAvailable, or use another`,
    );
  }
  // The machine is always set up for some object.
  const objects = range(Math.max(1, shop.mostObjects));
  const slots = range(periods).map((period) => objects.map(() => addSlot(builder, shop, period)));
  const walks = addSequences(builder, { periods, setups: objects.length, cost: () => 0, tagsOf: () => ({}) });
  const cutBy = (object: number, period: number): Term[] =>
    terms(slots.slice(0, period + 1).map((own) => own[object].isCut));

  // (18): an object that is visited and not cut passes on the knives that it finds, since none may move for it.
  const knives = slots.map((own, period) =>
    own.map(({ isCut, knives }, object): Term[] => {
      const carried = builder.continuous({ name: 'carried', upper: mostPieces, tags: { period } });
      builder.atMost([...terms([carried]), [mostPieces, isCut]], mostPieces, { period });
      builder.atMost(difference(isCut, walks[period].visited[object]), 0, { period });
      return [...knives, [1, carried]];
    }),
  );
  // (16) and (17): the movements before an object, where `link` says which setting it follows.
  const addMovements = (period: number, object: number, before: Term[], link: number): number => {
    const moved = builder.continuous({ name: 'moved', cost: shop.knifeCost, tags: { period, ...recourse } });
    const limit: Term[] = [...terms([moved]), [-mostPieces, link]];
    limitDistance(builder, [before, knives[period][object]], limit, mostPieces, period);
    builder.atMost([...terms([moved]), [-mostPieces, slots[period][object].isCut]], 0, { period });
    return moved;
  };
  const movements = walks.map(({ entry, arcs }, period) => [
    ...arcs.map(({ from, to, column }) => addMovements(period, to, knives[period][from], column)),
    ...(period > 0 ? entry.map((link, object) => addMovements(period, object, knives[period - 1][object], link)) : []),
  ]);

  for (const object of objects) {
    builder.atMost(cutBy(object, periods - 1), 1);
    if (!breaksSymmetry || object === 0) continue;
    for (const period of range(periods))
      builder.atLeast([...cutBy(object - 1, period), [-1, slots[period][object].isCut]], 0, { period });
  }

  return {
    slots,
    movements,
    walks,
    order: (period, values) =>
      eulerTrail(walks[period], entryOf(walks[period], values), values).map((object) => slots[period][object]),
  };
}
