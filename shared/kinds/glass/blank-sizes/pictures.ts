import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { GlassData, GlassPlan } from './schema.ts';

export function pictures({ orders }: GlassData, { cuts }: GlassPlan): Picture[] {
  const positionOf = indexBy(orders, 'order');
  const byBlank = groupBy(cuts, ({ width, length }) => `${width} × ${length}`);
  const spans = [...byBlank.values()].flatMap((own, lane) => {
    const total = sum(own.map(({ width, length, sheets }) => width * length * sheets));
    let end = 0;
    const ordered = own.map(({ order, sheets }): Span => {
      const { width, length, quantity } = orders[positionOf(order)];
      const start = end;
      end += (100 * width * length * quantity) / total;
      return { lane, start, end, name: order, note: `${formatAmount(sheets)} sheets` };
    });
    return [
      ...ordered,
      { lane, start: end, end: 100, name: 'waste', isLoss: true, note: `${formatAmount(100 - end)}%` },
    ];
  });
  return [
    {
      type: 'lanes',
      title: 'Blanks',
      about: 'What becomes of the glass of each size.',
      axis: '% of its area',
      lanes: [...byBlank.keys()],
      spans,
    },
  ];
}
