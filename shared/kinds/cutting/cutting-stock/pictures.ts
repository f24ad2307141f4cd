import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { formatAmount } from '../../../support/words.ts';
import { type Layout, layoutsOf } from './evaluate.ts';
import type { CuttingData, CuttingPlan } from './schema.ts';
import { leftOf, yardOf } from './yard.ts';

const mostPatterns = 60;

export function pictures(data: CuttingData, plan: CuttingPlan): Picture[] {
  const layouts = layoutsOf(yardOf(data), plan);
  const mostUsed = new Set(layouts.toSorted((one, other) => other.rolls - one.rolls).slice(0, mostPatterns));
  const shown = layouts.filter((layout) => mostUsed.has(layout));
  const lanes = shown.map(({ pattern, roll, material, rolls }) => {
    const name = roll.name.includes(material) ? roll.name : `${material} ${roll.name}`;
    return `${pattern}: ${formatAmount(rolls)} × ${name}`;
  });
  const part = shown.length < layouts.length ? ` These are the ${shown.length} most used of ${layouts.length}.` : '';
  const about = `Each bar is a pattern, with the width and the order of each piece.${part}`;
  return [{ type: 'lanes', title: 'Cutting patterns', about, axis: 'width', lanes, spans: shown.flatMap(spansOf) }];
}

/** Kerf and trim are too thin to see, and are drawn with the rest of the waste. */
function spansOf({ roll, pieces }: Layout, lane: number): Span[] {
  const { offcut } = leftOf(roll, pieces);
  const named = pieces.map(({ order, width, count }) => ({
    name: order ? `${width} · ${order}` : `${width}`,
    length: width,
    count,
  }));
  const kept = {
    lane,
    start: roll.width - offcut,
    end: roll.width,
    name: 'offcut',
    isLoss: true,
    note: `${offcut}, to keep`,
  };
  return [...pieceSpans(named, roll.width - offcut, lane, 'waste'), ...(offcut > 0 ? [kept] : [])];
}
