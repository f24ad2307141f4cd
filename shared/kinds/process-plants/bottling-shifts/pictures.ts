import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { withChangeovers } from './evaluate.ts';
import type { BottlingData, BottlingPlan } from './schema.ts';

export function pictures(data: BottlingData, { lots }: BottlingPlan): Picture[] {
  const lanes = [...new Set(data.rates.map(({ line }) => line))];
  const spans = lanes.flatMap((line, lane) =>
    withChangeovers(
      data,
      lots.filter((lot) => lot.line === line),
    ).flatMap(({ day, period, product, quantity, changeover }) => {
      const start = day - 1 + ((period - 1) * data.hoursPerPeriod) / 24;
      const [ready, end] = [start + changeover / 24, start + data.hoursPerPeriod / 24];
      const own: Span[] = [];
      if (changeover > 0)
        own.push({ lane, start, end: ready, name: 'changeover', isLoss: true, note: `to ${product}` });
      if (quantity > 0) own.push({ lane, start: ready, end, name: product, note: `${formatAmount(quantity)} units` });
      return own;
    }),
  );
  const bars = data.products.map(({ product, demand }) => {
    const value = sum(lots.filter((lot) => lot.product === product).map(({ quantity }) => quantity));
    return { name: product, value, note: `of ${formatAmount(demand)} wanted` };
  });
  return [
    { type: 'lanes', title: 'Schedule', about: 'What each line fills.', axis: 'day', periods: data.days, lanes, spans },
    { type: 'bars', title: 'Units made', bars },
  ];
}
