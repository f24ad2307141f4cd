import { loadOfStretches, loadTable } from '../../../planning/answers/load-table.ts';
import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { tablesDueAtEnd } from '../../../planning/pictures/stock-picture.ts';
import { range, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { withChangeovers } from './evaluate.ts';
import type { BottlingData, BottlingPlan } from './schema.ts';

export function pictures(data: BottlingData, { lots, staffing }: BottlingPlan): Picture[] {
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
  const load = lanes.map((line, lane) => {
    const { production, changeovers } = loadOfStretches(
      line,
      range(data.days).fill(24),
      spans
        .filter((span) => span.lane === lane)
        .map((span) => ({ ...span, start: 24 * span.start, end: 24 * span.end })),
    );
    const staffed = 8 * (staffing.find((row) => row.line === line)?.shifts ?? 0);
    return { machine: line, production, changeovers, available: range(data.days).fill(staffed) };
  });
  const byDay = lots.map((lot) => ({ ...lot, period: lot.day }));
  const tables = { ...tablesDueAtEnd(data.days, data.products, byDay), load: loadTable(load, 'hours of each day') };
  return [
    { type: 'lanes', title: 'Schedule', about: 'What each line fills.', axis: 'day', periods: data.days, lanes, spans },
    { type: 'bars', title: 'Units made', bars, tables },
  ];
}
