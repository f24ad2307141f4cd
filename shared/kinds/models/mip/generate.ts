import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { MipData } from './schema.ts';
import { emptyTables } from './schema.ts';

const shapes: Record<Size, { weeks: number; orders: number }> = {
  tiny: { weeks: 3, orders: 6 },
  small: { weeks: 5, orders: 30 },
  medium: { weeks: 10, orders: 80 },
  large: { weeks: 20, orders: 200 },
};

/**
 * Orders are made in one of several weeks, or bought in. Each week is a block with limited hours and overtime. As in
 * the hard type D of generalised assignment (Chu and Beasley 1997), the cheap choices are the slow ones.
 */
export function generate(size: Size, random: Random): MipData {
  const { weeks, orders } = shapes[size];
  const data = emptyTables();
  const enter = (constraint: string, variable: string, coefficient = 1): number =>
    data.coefficients.push({ constraint, variable, coefficient });

  for (const order of range(orders)) {
    data.constraints.push({ constraint: `deliver_${order + 1}`, lower: 1, upper: 1 });
    data.variables.push({ variable: `buy_${order + 1}`, type: 'binary', cost: random.integer(150, 200) });
    enter(`deliver_${order + 1}`, `buy_${order + 1}`);
  }
  for (const period of range(weeks).map((week) => week + 1)) {
    const hours = range(orders).map(() => random.integer(1, 100));
    const constraint = `hours_${period}`;
    data.constraints.push({ constraint, upper: Math.round((0.8 * sum(hours)) / weeks) });
    data.blocks.push({ constraint, block: `week ${period}` });
    hours.forEach((needed, order) => {
      const variable = `make_${order + 1}_${period}`;
      data.variables.push({ variable, type: 'binary', cost: 111 - needed + random.integer(-10, 10), period });
      enter(`deliver_${order + 1}`, variable);
      enter(constraint, variable, needed);
    });
    data.variables.push({ variable: `overtime_${period}`, cost: 2.5, upper: 8, period });
    enter(constraint, `overtime_${period}`, -1);
  }
  return data;
}
