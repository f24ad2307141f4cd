import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { MipData } from './schema.ts';
import { emptyTables } from './schema.ts';

const shapes: Record<Size, { customers: number; vehicles: number }> = {
  tiny: { customers: 4, vehicles: 2 },
  small: { customers: 7, vehicles: 2 },
  medium: { customers: 15, vehicles: 3 },
  large: { customers: 40, vehicles: 14 },
};

/**
 * The two-index vehicle routing model of Smidt (2020), with the depot as place 0. Its load rows are so weak that
 * relax-and-fix runs into dead ends. The capacity is that of one way to share out the customers, so there is a plan.
 */
export function generateRouting(size: Size, random: Random): MipData {
  const { customers, vehicles } = shapes[size];
  const places = range(customers + 1);
  const spots = places.map(() => [random.integer(0, 100), random.integer(0, 100)]);
  const demand = places.map((place) => (place === 0 ? 0 : random.integer(5, 30)));
  const capacity = Math.max(
    ...range(vehicles).map((vehicle) => sum(demand.filter((_, place) => place % vehicles === vehicle))),
  );
  const data = emptyTables();
  const addRow = (
    constraint: string,
    limits: { lower?: number; upper?: number },
    entries: [number, string][],
  ): void => {
    data.constraints.push({ constraint, ...limits });
    for (const [coefficient, variable] of entries) data.coefficients.push({ constraint, variable, coefficient });
  };
  const drive = (from: number, to: number): string => `drive_${from}_${to}`;

  for (const place of places) {
    const others = places.filter((other) => other !== place);
    for (const to of others) {
      const distance = Math.hypot(spots[place][0] - spots[to][0], spots[place][1] - spots[to][1]);
      data.variables.push({ variable: drive(place, to), type: 'binary', cost: Math.round(100 * distance) / 100 });
    }
    addRow(
      `leave_${place}`,
      place === 0 ? { upper: vehicles } : { lower: 1, upper: 1 },
      others.map((to) => [1, drive(place, to)]),
    );
    if (place === 0) continue;
    addRow(
      `arrive_${place}`,
      { lower: 1, upper: 1 },
      others.map((from) => [1, drive(from, place)]),
    );
    data.variables.push({ variable: `load_${place}`, lower: demand[place], upper: capacity });
    for (const from of others.slice(1)) {
      addRow(`carry_${from}_${place}`, { lower: -capacity }, [
        [1, `load_${place}`],
        [-1, `load_${from}`],
        [-demand[place] - capacity, drive(from, place)],
      ]);
    }
  }
  return data;
}
