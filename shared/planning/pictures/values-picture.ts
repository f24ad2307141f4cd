import { formatAmount } from '../../support/words.ts';
import { largestOf, withoutNoise } from '../checks.ts';
import type { Bars } from './picture.ts';

const mostBars = 20;

/** For plans that are only numbers by name: the largest of them. */
export function largestValues(title: string, values: Bars['bars']): Bars[] {
  const scale = largestOf(values.map(({ value }) => value));
  const sorted = values
    .filter(({ value }) => withoutNoise(value, scale) !== 0)
    .sort((one, other) => Math.abs(other.value) - Math.abs(one.value));
  const about =
    sorted.length > mostBars ? `The ${mostBars} largest of ${formatAmount(sorted.length)} that are not 0.` : undefined;
  return sorted.length > 0 ? [{ type: 'bars', title, about, bars: sorted.slice(0, mostBars) }] : [];
}
