import type { Picture } from '../../../planning/pictures/picture.ts';
import { largestValues } from '../../../planning/pictures/values-picture.ts';
import { formatAmount } from '../../../support/words.ts';
import { arraysOf } from './arrays.ts';
import type { MipData, MipPlan } from './schema.ts';

export function pictures(data: MipData, { values }: MipPlan): Picture[] {
  const { variables, cost: costs } = arraysOf(data);
  const terms = values.map(({ variable, value }) => {
    const cost = costs[variables.indexOf(variable)];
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
