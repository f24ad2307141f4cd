import { loadOfStretches, loadTable } from '../../../planning/answers/load-table.ts';
import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { furnaceOf } from './furnace.ts';
import type { GlassData, GlassPlan } from './schema.ts';

export function pictures(data: GlassData, { runs, lots }: GlassPlan): Picture[] {
  const { days, substrates, products, substrateNamed } = furnaceOf(data);
  const spans: Span[] = [];
  for (const run of runs.toSorted((one, other) => one.period - other.period)) {
    const [name, lane] = [run.substrate, substrateNamed(run.substrate)];
    const start = sum(days.slice(0, run.period - 1)) + run.start;
    const before = spans.at(-1);
    if (before?.name === name) before.end = start + run.days;
    else {
      if (before) {
        const note = `${before.name} to ${name}`;
        spans.push({ lane, start: before.end, end: start, name: 'changeover', note, isLoss: true });
      }
      spans.push({ lane, start, end: start + run.days, name });
    }
  }
  return [
    {
      type: 'lanes',
      title: 'Furnace schedule',
      about: 'Each run follows the changeover into it. Point at a run for its length.',
      axis: 'days',
      lanes: substrates.map(({ name }) => name),
      spans: spans
        .filter(({ start, end }) => end > start)
        .map((span) => ({ note: `${formatAmount(span.end - span.start)} days`, ...span })),
      tables: { load: loadTable([loadOfStretches('furnace', days, spans)], 'days') },
    },
    stockPicture({
      periods: data.periods,
      opening: products.map(({ name, openingStock, openingBacklog }) => [name, openingStock - openingBacklog]),
      made: lots,
      used: data.demand.filter(({ period }) => period <= data.periods),
    }),
  ];
}
