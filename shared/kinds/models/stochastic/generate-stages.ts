import type { Size } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { StochasticData } from './schema.ts';

/** Each month after the first has `levels` outcomes, so there are levels ^ (months − 1) scenarios. */
const shapes: Record<Size, { months: number; products: number; levels: number }> = {
  tiny: { months: 3, products: 2, levels: 2 },
  small: { months: 4, products: 4, levels: 3 },
  medium: { months: 5, products: 8, levels: 5 },
  large: { months: 6, products: 12, levels: 8 },
};

const lostSaleCost = 40;

/** Each month, once its demands are known, make products on one line, keep stock for later, and pay for lost sales. */
export function generateStages(size: Size, random: Random): StochasticData {
  const { months, products, levels } = shapes[size];
  const data: StochasticData = {
    sense: 'minimise',
    constant: 0,
    variables: [],
    constraints: [],
    coefficients: [],
    outcomes: [],
    changes: [],
  };
  const enter = (constraint: string, variable: string, coefficient: number): void =>
    void data.coefficients.push({ constraint, variable, coefficient });

  for (let stage = 1; stage <= months; stage++) {
    const [hours, block] = [`hours_${stage}`, `month_${stage}`];
    const outcomes = stage > 1 ? range(levels).map((level) => String(level + 1)) : [];
    data.constraints.push({ constraint: hours, upper: 95 * products, stage });
    data.outcomes.push(...outcomes.map((outcome) => ({ block, outcome, probability: 1 / levels })));
    for (let product = 1; product <= products; product++) {
      const [make, stock, lost, demand] = ['make', 'stock', 'lost', 'demand'].map(
        (name) => `${name}_${product}_${stage}`,
      );
      const usual = random.integer(20, 40) + 5 * stage;
      data.variables.push(
        { variable: make, cost: random.integer(4, 8), stage },
        { variable: stock, cost: random.integer(1, 3), stage },
        { variable: lost, cost: lostSaleCost, stage },
      );
      data.constraints.push({ constraint: demand, lower: usual, upper: usual, stage });
      enter(hours, make, random.integer(15, 25) / 10);
      enter(demand, make, 1);
      enter(demand, lost, 1);
      enter(demand, stock, -1);
      if (stage > 1) enter(demand, `stock_${product}_${stage - 1}`, 1);
      for (const outcome of outcomes) {
        const value = Math.round(usual * random.uniform(0.5, 1.5));
        data.changes.push({ block, outcome, what: 'fixed', constraint: demand, value });
      }
    }
  }
  return data;
}
