import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import { pictures as assemblyPictures } from '../../lot-sizing/capacitated-lots/index.ts';
import { assemblyOf, type FactoryData, type FactoryPlan, ratesOf } from './schema.ts';

const mostPatterns = 20;

export function pictures(data: FactoryData, { lots, plates }: FactoryPlan): Picture[] {
  const used = [...groupBy(plates, ({ pattern }) => pattern)].map(([pattern, rows]) => ({
    pattern,
    total: sum(rows.map((row) => row.plates)),
  }));
  const shown = used.sort((one, other) => other.total - one.total).slice(0, mostPatterns);
  const partNamed = indexBy(data.parts, 'part');
  const spans = shown.flatMap(({ pattern }, lane) => {
    const pieces = data.patterns
      .filter((row) => row.pattern === pattern)
      .map(({ part, count }) => ({ name: part, count, length: data.parts[partNamed(part)].length }));
    return [...pieceSpans(pieces, data.plateLength, lane)];
  });
  const lanes = shown.map(({ pattern, total }) => `${pattern}: ${formatAmount(total)} plates`);
  const about = `The ${shown.length} most used of ${used.length}, over all periods.`;
  return [
    ...assemblyPictures(assemblyOf(data), { lots }, ratesOf(data)),
    { type: 'lanes', title: 'Cutting patterns', about, axis: 'length', lanes, spans },
  ];
}
