import { tablesFrom } from '../../shared/kinds/models/mip/from-builder.ts';
import { ModelBuilder } from '../../shared/model/builder.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';

/** Knapsacks, equations and fixed charges over so many integers, built around a point that keeps them all. */
export function randomTreeMip(seed, integers) {
  const random = new Random(seed);
  const builder = new ModelBuilder();
  const point = [];
  const number = random.pick([(most) => random.integer(1, most), (most) => random.integer(10, 10 * most) / 10]);
  const [widest, flowShare] = [random.pick([1, 1, 3]), random.pick([0, 0.3, 0.8])];
  for (const _ of range(integers)) {
    const lower = random.chance(0.1) ? -1 : 0;
    const upper = lower + random.integer(1, widest);
    const column = builder.integer({ lower, upper, cost: random.pick([-1, -1, 1]) * number(30) });
    point[column] = random.integer(lower, upper);
    if (lower < 0 || !random.chance(flowShare)) continue;
    const most = number(9);
    const flow = builder.continuous({ cost: random.integer(-6, 3) });
    point[flow] = random.pick([0, 0.5, 1]) * most * point[column];
    builder.atMost(
      [
        [1, flow],
        [-most, column],
      ],
      0,
    );
  }
  for (const _ of range(random.integer(2, 2 + integers / 2))) {
    const [density, signs] = [random.pick([0.3, 0.7]), random.pick([[1], [1, 1, -1]])];
    const used = range(point.length).filter(() => random.chance(density));
    const terms = used.map((column) => [random.pick(signs) * number(20), column]);
    const activity = terms.reduce((total, [entry, column]) => total + entry * point[column], 0);
    const shape = random.below(6);
    if (shape === 0) builder.atLeast(terms, activity - random.below(4));
    else if (shape === 1) builder.between(activity - random.below(9), terms, activity + random.below(9));
    else if (shape > 2) builder.atMost(terms, activity + random.below(4));
    else builder.equal([...terms, [-1, builder.continuous({ cost: number(2) })]], activity - random.below(3));
  }
  return { kind: 'mip', ...tablesFrom(builder) };
}

/** Lots over a few periods, with any of backlog, limited stock, opening stock, several batches and shared hours. */
export function randomFlowMip(seed) {
  const random = new Random(seed);
  const builder = new ModelBuilder();
  const periods = range(random.integer(3, 5));
  const hours = periods.map(() => []);
  for (const _ of range(2)) {
    const [mostHeld, mostOwed] = [random.pick([Infinity, 12]), random.pick([0, 8, Infinity])];
    let carried = [[1, builder.continuous({ lower: random.below(3), upper: 3, cost: 2 })]];
    for (const period of periods) {
      const setup = builder.integer({ upper: random.pick([1, 1, 2]), cost: random.integer(10, 60) });
      const made = builder.continuous({ cost: random.below(3) });
      const held = builder.continuous({ upper: mostHeld, cost: random.integer(1, 3) });
      const owed = builder.continuous({ upper: mostOwed, cost: random.integer(4, 30) });
      builder.atMost(
        [
          [1, made],
          [-random.pick([10, 14, 40]), setup],
        ],
        0,
      );
      builder.equal([...carried, [random.pick([1, 1, 1.5]), made], [-1, held], [1, owed]], random.below(10));
      carried = [
        [1, held],
        [-1, owed],
      ];
      hours[period].push([1, made], [2, setup]);
    }
  }
  for (const terms of hours) builder.atMost(terms, random.integer(22, 40));
  return { kind: 'mip', ...tablesFrom(builder) };
}
