import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { StochasticData } from './schema.ts';

/** Each market's demand has `levels` outcomes and the harvest has two, so there are 2 × levels ^ markets scenarios. */
const shapes: Record<Size, { plants: number; markets: number; levels: number }> = {
  tiny: { plants: 2, markets: 2, levels: 2 },
  small: { plants: 4, markets: 3, levels: 3 },
  medium: { plants: 8, markets: 6, levels: 3 },
  large: { plants: 12, markets: 8, levels: 3 },
};

const lostSaleCost = 60;

/** Open and size plants now. Ship once the markets' demands and the plants' yields are known, and pay for lost sales. */
export function generate(size: Size, random: Random): StochasticData {
  const { levels, ...counts } = shapes[size];
  const [plants, markets] = [counts.plants, counts.markets].map((count) => range(count).map((index) => index + 1));
  const demand = markets.map(() => random.integer(20, 60));
  const largest = Math.ceil((2.5 * sum(demand)) / plants.length);
  const data: StochasticData = {
    sense: 'minimise',
    constant: 0,
    variables: [],
    constraints: [],
    coefficients: [],
    outcomes: [
      { block: 'yield', outcome: 'normal', probability: 0.8 },
      { block: 'yield', outcome: 'poor', probability: 0.2 },
    ],
    changes: [],
  };
  const enter = (constraint: string, variable: string, coefficient: number): void =>
    void data.coefficients.push({ constraint, variable, coefficient });

  for (const plant of plants) {
    const [open, capacity, built, output] = ['open', 'capacity', 'built', 'output'].map((name) => `${name}_${plant}`);
    data.variables.push(
      { variable: open, type: 'binary', cost: random.integer(150, 400), stage: 1 },
      { variable: capacity, cost: random.integer(6, 12), stage: 1 },
    );
    data.constraints.push({ constraint: built, upper: 0, stage: 1 }, { constraint: output, upper: 0, stage: 2 });
    enter(built, capacity, 1);
    enter(built, open, -largest);
    enter(output, capacity, -1);
    const value = -random.integer(50, 90) / 100;
    data.changes.push({
      block: 'yield',
      outcome: 'poor',
      what: 'coefficient',
      variable: capacity,
      constraint: output,
      value,
    });
  }
  for (const market of markets) {
    const [block, lost] = [`demand_${market}`, `lost_${market}`];
    data.constraints.push({ constraint: block, lower: demand[market - 1], stage: 2 });
    data.variables.push({ variable: lost, cost: lostSaleCost, stage: 2 });
    enter(block, lost, 1);
    for (const plant of plants) {
      const ship = `ship_${plant}_${market}`;
      data.variables.push({ variable: ship, cost: random.integer(2, 20), stage: 2 });
      enter(block, ship, 1);
      enter(`output_${plant}`, ship, 1);
    }
    for (const level of range(levels)) {
      const [outcome, value] = [
        String(level + 1),
        Math.round(demand[market - 1] * (0.6 + (0.8 * level) / (levels - 1))),
      ];
      data.outcomes.push({ block, outcome, probability: 1 / levels });
      data.changes.push({ block, outcome, what: 'lower', constraint: block, value });
    }
  }
  return data;
}
