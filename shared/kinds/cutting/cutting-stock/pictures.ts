import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { groupBy } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { CuttingData, CuttingPlan } from './schema.ts';

const mostPatterns = 60;

export function pictures({ stock }: CuttingData, { patterns, cuts }: CuttingPlan): Picture[] {
  const cutsOf = groupBy(cuts, ({ pattern }) => pattern);
  const shown = patterns.toSorted((one, other) => other.rolls - one.rolls).slice(0, mostPatterns);
  const rollOf = (name?: string): CuttingData['stock'][number] => stock.find((roll) => roll.stock === name) ?? stock[0];
  const spans = shown.flatMap(({ pattern, stock: name }, lane) => [
    ...pieceSpans(
      (cutsOf.get(pattern) ?? []).map(({ width, count }) => ({ name: String(width), length: width, count })),
      rollOf(name).width,
      lane,
    ),
  ]);
  const lanes = shown.map(({ pattern, stock: name, rolls }) => {
    const what = stock.length > 1 ? `× ${name}` : rolls === 1 ? 'roll' : 'rolls';
    return `pattern ${pattern}: ${formatAmount(rolls)} ${what}`;
  });
  const part = shown.length < patterns.length ? ` These are the ${shown.length} most used of ${patterns.length}.` : '';
  const about = `Each bar is a roll, with the widths that are cut from it.${part}`;
  return [{ type: 'lanes', title: 'Cutting patterns', about, axis: 'width', lanes, spans }];
}
