import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { CoatingData, CoatingPlan } from './schema.ts';

export function pictures({ layers, cathodes }: CoatingData, { line, deposits }: CoatingPlan): Picture[] {
  const typeNamed = indexBy(cathodes, 'cathode');
  const mounted = line
    .map(({ position, cathode }) => ({
      ...cathodes[typeNamed(cathode)],
      position,
      parts: deposits.filter((deposit) => deposit.position === position && deposit.volume > 0),
    }))
    .sort((one, other) => one.position - other.position);
  const products = [...new Set(layers.map(({ product }) => product))];
  return [
    {
      type: 'lanes',
      title: 'Layers',
      about: 'The metal that each product receives at each position.',
      axis: 'position',
      periods: mounted.at(-1)?.position,
      lanes: products,
      spans: mounted.flatMap(({ position, metal, parts }) =>
        parts.map(({ product, layer, volume }) => ({
          lane: products.indexOf(product),
          start: position - 1,
          end: position,
          name: metal,
          note: `${formatAmount(volume)} of layer ${layer}`,
        })),
      ),
    },
    {
      type: 'lanes',
      title: 'Cathodes',
      about: 'How the products share each cathode.',
      axis: 'volume',
      lanes: mounted.map(({ position, cathode }) => `${position}: ${cathode}`),
      spans: mounted.flatMap(({ volume, parts }, lane) => {
        const pieces = parts.map((part) => ({ name: part.product, length: part.volume, count: 1 }));
        return [...pieceSpans(pieces, volume, lane, 'unused')].map((span) => ({
          ...span,
          note: formatAmount(span.end - span.start),
        }));
      }),
    },
  ];
}
