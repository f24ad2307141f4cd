import { difference, type ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import type { Line, Plant } from './plant.ts';

/** A product on a line in a period, with its y and z. */
export interface Choice {
  product: number;
  setUp: number;
  filling: number;
}

/** One line in one period. The functions below add its rows, and return the units made for each choice. */
export interface Slot {
  line: Line;
  now: Choice[];
  /** Empty where the setup is free. */
  before: Omit<Choice, 'filling'>[];
  tags: Tags;
}

/** With `isLinked`, z ≤ y stands for (5), as in the paper's second heuristic. */
export function paperSlot(builder: ModelBuilder, plant: Plant, slot: Slot, isLinked: boolean): Term[][] {
  const { products, changeovers, hoursPerPeriod, hourCost } = plant;
  const { line, now, before, tags } = slot;
  const setupHours = builder.continuous({
    name: 'setupHours',
    cost: hourCost,
    upper: before.length > 0 ? Infinity : 0,
    tags,
  }); // (6)
  const hours: Term[] = [[1, setupHours]];
  const made = now.map(({ product, setUp, filling }): Term[] => {
    // x is a share of the demand. Of less than a period's output, (3) would leave no surplus to fill the period with.
    const whole = Math.max(products[product].demand, hoursPerPeriod * line.rates[product]);
    const share = builder.continuous({ name: 'share', cost: (hourCost * whole) / line.rates[product], tags });
    hours.push([whole / line.rates[product], share]);
    builder.atMost(difference(share, filling), 0, tags); // (3)
    builder.atMost(difference(isLinked ? filling : share, setUp), 0, tags); // (5)
    for (const earlier of before) {
      const needed = changeovers[earlier.product][product];
      if (needed > 0) builder.atLeast([[1, setupHours], ...terms([earlier.setUp, setUp], -needed)], -needed, tags); // (7), (8)
    }
    return [[whole, share]];
  });
  builder.atLeast(
    [
      ...hours,
      ...terms(
        now.map(({ filling }) => filling),
        -hoursPerPeriod,
      ),
    ],
    0,
    tags,
  ); // (9)
  builder.atMost(hours, hoursPerPeriod, tags);
  return made;
}

/**
 * A filling period yields its hours less those lost to a changeover, and a changeover in any other period is paid for
 * apart. One row for each product stands for all the paper's pairs that lead to it.
 */
export function tightSlot(builder: ModelBuilder, plant: Plant, { line, now, before, tags }: Slot): Term[][] {
  const { changeovers, hoursPerPeriod, hourCost } = plant;
  const hoursApart = builder.continuous({ name: 'hoursApart', cost: hourCost, tags });
  return now.map(({ product, setUp, filling }) => {
    builder.atMost(difference(filling, setUp), 0, tags);
    const rate = line.rates[product];
    const made: Term[] = [[rate * hoursPerPeriod, filling]];
    const hoursFrom = (earlier: { product: number }): number => changeovers[earlier.product][product];
    const others = before.filter((earlier) => earlier.product !== product).map(hoursFrom);
    const [shortest, longest] = [Math.min(...others), Math.max(0, ...others)];
    if (longest === 0) return made;

    // The changeover takes the longest time less what the setup before saves. Nothing is due unless it is made.
    const saved = before.map((earlier): Term => [longest - hoursFrom(earlier), earlier.setUp]);
    const lost = builder.continuous({ name: 'lost', tags });
    builder.atLeast([[1, lost], ...saved, [-longest, filling]], 0, tags);
    builder.atLeast([[1, hoursApart], ...saved, [-longest, setUp], [longest, filling]], 0, tags);
    const stayed = before.filter((earlier) => earlier.product === product).map((earlier) => earlier.setUp);
    if (shortest < longest) builder.atLeast([[1, lost], ...terms(stayed, shortest), [-shortest, filling]], 0, tags);
    return [...made, [-rate, lost]];
  });
}
