import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { type Activity, schedulePicture } from '../../../planning/pictures/schedule-picture.ts';
import { tablesDueAtEnd } from '../../../planning/pictures/stock-picture.ts';
import { formatAmount } from '../../../support/words.ts';
import { lotsMade, objectsCut } from './evaluate.ts';
import type { PackingData, PackingPlan } from './schema.ts';
import { shopOf } from './shop.ts';

export function pictures(data: PackingData, plan: PackingPlan): Picture[] {
  const objects = objectsCut(data, plan);
  const { hours } = shopOf(data);
  const cutting = objects.flatMap(({ period, object, movements }): Activity[] => [
    { period: period - 1, hours: data.knifeHours * movements, note: `knife movements: ${movements}` },
    { period: period - 1, hours: data.hoursPerObject, product: 'object', note: `no. ${object}` },
  ]);
  const making = lotsMade(data, plan).flatMap(({ period, product, quantity, hours, changeover }): Activity[] => [
    { period: period - 1, hours: changeover.hours, note: `to ${product}` },
    { period: period - 1, hours, product, note: `${formatAmount(quantity)} units` },
  ]);
  return [
    schedulePicture(data.periods, [
      { name: 'cutter', hours: hours.map(({ cuttingHours }) => cuttingHours), activities: cutting },
      { name: 'line', hours: hours.map(({ lineHours }) => lineHours), activities: making },
    ]),
    {
      type: 'lanes',
      title: 'Objects in cutting order',
      about: 'Each bar is an object. The number in brackets is the knife movements before it.',
      axis: 'length',
      tables: tablesDueAtEnd(data.periods, data.products, lotsMade(data, plan)),
      lanes: objects.map(({ period, object, movements }) => `period ${period}, no. ${object} (${movements})`),
      spans: objects.flatMap(({ pieces }, lane) => [
        ...pieceSpans(
          pieces.map(({ part, length, count }) => ({ name: part, length, count })),
          data.objectLength,
          lane,
        ),
      ]),
    },
  ];
}
