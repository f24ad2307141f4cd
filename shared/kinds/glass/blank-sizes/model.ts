import { difference, ModelBuilder, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { range } from '../../../support/arrays.ts';
import type { Selection } from './selection.ts';

/** The p-median model. Its first columns say which blanks are chosen. */
export function medianModel({ waste, orders, size }: Selection): Model {
  const builder = new ModelBuilder();
  const chosen = waste.map((_, blank) => builder.binary({ name: 'chosen', tags: { blank } }));
  builder.atMost(terms(chosen), size);
  for (const order of range(orders)) {
    const shares = chosen.flatMap((column, blank) => {
      if (waste[blank][order] === Infinity) return [];
      const share = builder.continuous({ name: 'share', cost: waste[blank][order], tags: { order } });
      builder.atMost(difference(share, column), 0, { order });
      return share;
    });
    builder.equal(terms(shares), 1, { order });
  }
  return builder.build();
}
