import { groupBy } from '../../support/arrays.ts';
import { formatAmount } from '../../support/words.ts';
import type { Picture, Span } from '../picture.ts';
import type { CuttingData, CuttingPlan } from './schema.ts';

const mostPatterns = 60;
/** Beyond this, pieces of one width are too thin to be drawn one by one. */
const mostPieces = 50;

export function pictures({ stock }: CuttingData, { patterns, cuts }: CuttingPlan): Picture[] {
  const cutsOf = groupBy(cuts, ({ pattern }) => pattern);
  const shown = patterns.toSorted((one, other) => other.rolls - one.rolls).slice(0, mostPatterns);
  const rollOf = (name?: string): CuttingData['stock'][number] => stock.find((roll) => roll.stock === name) ?? stock[0];
  const spans = shown.flatMap(({ pattern, stock: name }, lane) => [
    ...spansOf(cutsOf.get(pattern) ?? [], rollOf(name).width, lane),
  ]);
  const lanes = shown.map(({ pattern, stock: name, rolls }) => {
    const what = stock.length > 1 ? `× ${name}` : rolls === 1 ? 'roll' : 'rolls';
    return `pattern ${pattern}: ${formatAmount(rolls)} ${what}`;
  });
  const part = shown.length < patterns.length ? ` These are the ${shown.length} most used of ${patterns.length}.` : '';
  const about = `Each bar is a roll, with the widths that are cut from it.${part}`;
  return [{ type: 'lanes', title: 'Cutting patterns', about, axis: 'width', lanes, spans }];
}

function* spansOf(cuts: CuttingPlan['cuts'], rollWidth: number, lane: number): Generator<Span> {
  let start = 0;
  for (const { width, count } of cuts.toSorted((one, other) => other.width - one.width)) {
    const [drawn, each] = count > mostPieces ? [1, count * width] : [count, width];
    for (let piece = 0; piece < drawn; piece++, start += each) {
      yield { lane, start, end: start + each, name: String(width), note: `${count} of this width on each roll` };
    }
  }
  const trim = rollWidth - start;
  if (trim > 1e-9 * rollWidth)
    yield { lane, start, end: rollWidth, name: 'trim', isLoss: true, note: formatAmount(trim) };
}
