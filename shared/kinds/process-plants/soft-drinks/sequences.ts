import { tidy } from '../../../planning/checks.ts';
import { groupBy, range } from '../../../support/arrays.ts';
import type { Plant } from './plant.ts';
import type { DrinksPlan } from './schema.ts';

/** By machine and period, the setup of each tankful in turn. */
export type Sequences = number[][][];

export function sequencesOf(plant: Plant, plan: DrinksPlan): Sequences {
  const lotsOf = groupBy(plan.lots, ({ machine }) => machine);
  return plant.machines.map(({ name, setups, hours }) => {
    const names = setups.map(({ product }) => plant.products[product].name);
    const sequences = hours.map((): number[] => []);
    for (const { period, product } of lotsOf.get(name) ?? []) sequences[period - 1].push(names.indexOf(product));
    return sequences;
  });
}

/** The tankfuls along a trail of setups, whose first is carried over. A product's refills go to its first run. */
export function withRefills(trail: number[], lotsOf: (setup: number) => number): number[] {
  return trail.flatMap((setup, position) => {
    const changeovers = trail.filter((other, at) => at > 0 && other === setup).length;
    const refills = position === trail.indexOf(setup) ? lotsOf(setup) - changeovers : 0;
    return range(Math.sign(position) + refills).map(() => setup);
  });
}

/** Shares a period's total of a product equally among its tankfuls. */
export function planOf(
  plant: Plant,
  sequences: Sequences,
  totalOf: (machine: number, period: number, setup: number) => number,
): DrinksPlan {
  const lots = plant.machines.flatMap(({ name, setups }, machine) =>
    sequences[machine].flatMap((sequence, period) =>
      sequence.map((setup) => {
        const share = totalOf(machine, period, setup) / sequence.filter((other) => other === setup).length;
        const product = plant.products[setups[setup].product].name;
        return { machine: name, period: period + 1, product, quantity: tidy(Math.max(0, share)) };
      }),
    ),
  );
  return { lots };
}
