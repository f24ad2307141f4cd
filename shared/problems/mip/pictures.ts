import { formatAmount } from '../../support/words.ts';
import type { Picture } from '../picture.ts';
import { largestValues } from '../values-picture.ts';
import type { MipData, MipPlan } from './schema.ts';

export function pictures({ variables }: MipData, { values }: MipPlan): Picture[] {
  const costs = new Map(variables.map(({ variable, cost }) => [variable, cost]));
  const terms = values.map(({ variable, value }) => {
    const cost = costs.get(variable) ?? 0;
    return { name: variable, value: cost * value, note: `${formatAmount(value)} × ${formatAmount(cost)}` };
  });
  const sizes = values.map(({ variable, value }) => ({ name: variable, value }));
  // Bars of equal length, as of binary variables, show nothing.
  const vary = sizes.some(({ value }) => value !== 0 && value !== 1);
  return [
    ...largestValues('What each variable adds to the objective', terms),
    ...(vary ? largestValues('Values', sizes) : []),
  ];
}
