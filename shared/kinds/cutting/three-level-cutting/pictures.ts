import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { groupBy } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PlantData, PlantPlan } from './schema.ts';

const mostPatterns = 60;

export function pictures({ periods, objects, parts, products, demand }: PlantData, plan: PlantPlan): Picture[] {
  const [objectNamed, partNamed] = [indexBy(objects, 'object'), indexBy(parts, 'part')];
  const cutsOf = groupBy(plan.cuts, ({ pattern }) => pattern);
  const shown = plan.patterns.toSorted((one, other) => one.period - other.period).slice(0, mostPatterns);
  const spans = shown.flatMap(({ pattern, object }, lane) => {
    const cuts = cutsOf.get(pattern) ?? [];
    const pieces = cuts.map(({ part, count }) => ({ name: part, length: parts[partNamed(part)].length, count }));
    return [...pieceSpans(pieces, objects[objectNamed(object)].length, lane)];
  });
  const lanes = shown.map(({ period, object, quantity }) => `period ${period}: ${formatAmount(quantity)} × ${object}`);
  const rest =
    shown.length < plan.patterns.length ? ` These are the first ${shown.length} of ${plan.patterns.length}.` : '';
  const about = `Each bar is one setup of the saw, with the parts that it cuts from an object.${rest}`;
  return [
    { type: 'lanes', title: 'Cutting patterns', about, axis: 'length', lanes, spans },
    stockPicture({ periods, opening: products.map(({ product }) => [product, 0]), made: plan.lots, used: demand }),
  ];
}
