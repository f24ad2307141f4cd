import { loadTable } from '../../../planning/answers/load-table.ts';
import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { plantOf } from './plant.ts';
import type { PlantData, PlantPlan } from './schema.ts';

export function pictures(data: PlantData, { lots, sales }: PlantPlan): Picture[] {
  const { hours, products, changeoverHours, productNamed } = plantOf(data);
  const spans: Span[] = [];
  const clocks = hours.map(() => 0);
  const take = (lane: number, length: number, span: Pick<Span, 'name' | 'note' | 'isLoss'>): void => {
    if (length > 0) spans.push({ lane, start: clocks[lane], end: clocks[lane] + length, ...span });
    clocks[lane] += length;
  };
  const inOrder = [...lots].sort((one, other) => one.period - other.period);
  inOrder.forEach(({ period, product: name, quantity }, place) => {
    const product = productNamed(name);
    take(period - 1, quantity / products[product].rate, { name, note: `${formatAmount(quantity)} units` });
    const next = inOrder.at(place + 1)?.product ?? name;
    const note = `${name} to ${next}`;
    take(period - 1, changeoverHours[product][productNamed(next)], { name: 'changeover', note, isLoss: true });
  });
  const timeOf = (isLoss: boolean): number[] =>
    hours.map((_, lane) =>
      sum(spans.map((span) => (span.lane === lane && Boolean(span.isLoss) === isLoss ? span.end - span.start : 0))),
    );
  return [
    {
      type: 'lanes',
      title: 'Schedule',
      about: 'What is left of a period is idle time. Point at a lot for its quantity.',
      axis: 'hours',
      lanes: hours.map((_, period) => `period ${period + 1}`),
      spans,
      tables: {
        load: loadTable([{ machine: 'plant', production: timeOf(false), changeovers: timeOf(true), available: hours }]),
      },
    },
    stockPicture({
      periods: data.periods,
      opening: products.map(({ name, opening }) => [name, opening]),
      made: lots,
      used: sales,
      demand: data.demand,
      more: { sold: sales },
    }),
  ];
}
