import * as tolerance from '../../../model/tolerances.ts';
import { loadOfStretches, loadTable } from '../../../planning/answers/load-table.ts';
import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { formatAmount } from '../../../support/words.ts';
import { furnaceOf } from './furnace.ts';
import type { GlassData, GlassPlan } from './schema.ts';

export function pictures(data: GlassData, { campaigns, lots }: GlassPlan): Picture[] {
  const { days, boundaries } = furnaceOf(data);
  const stretches = campaigns.flatMap(({ family, start, end }, place): Omit<Span, 'lane'>[] => {
    const campaign = { start, end, name: family, note: `a campaign of ${formatAmount(end - start)} days` };
    if (place === 0) return [campaign];
    const before = campaigns[place - 1];
    const note = `${before.family} to ${family}`;
    return [{ start: before.end, end: start, name: 'changeover', note, isLoss: true }, campaign];
  });
  const spans = days.flatMap((length, lane) =>
    stretches
      .map(({ start, end, ...rest }) => ({
        ...rest,
        lane,
        start: Math.max(0, start - boundaries[lane]),
        end: Math.min(length, end - boundaries[lane]),
      }))
      .filter(({ start, end }) => end - start > tolerance.used),
  );
  return [
    {
      type: 'lanes',
      title: 'Campaigns',
      about: 'A campaign or a changeover may go on in the next period.',
      axis: 'days',
      lanes: days.map((_, period) => `period ${period + 1}`),
      spans,
      tables: { load: loadTable([loadOfStretches('furnace', days, stretches)], 'days') },
    },
    stockPicture({
      periods: data.periods,
      opening: data.products.map(({ product, openingStock }) => [product, openingStock]),
      made: lots,
      used: data.demand,
    }),
  ];
}
