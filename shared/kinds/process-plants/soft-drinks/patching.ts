import * as tolerance from '../../../model/tolerances.ts';
import { setupIn } from '../../../planning/sequences/micro-periods.ts';
import { eulerTrail } from '../../../planning/sequences/walks.ts';
import { minBy, range } from '../../../support/arrays.ts';
import type { Filling } from './filling.ts';
import type { Machine, Plant } from './plant.ts';
import type { Sequences } from './sequences.ts';

/** Sequences without refills, from a solution whose cycles may stand apart. They may not fit in the hours. */
export function patched(plant: Plant, lines: Filling[][], values: Float64Array): Sequences {
  return plant.machines.map((line, machine) => {
    let state = line.openingSetup;
    return lines[machine].map((walk) => {
      const [entry, ...rest] = eulerTrail(walk, setupIn(walk.entry, values), values);
      // A patch at the end of the period before has changed the state, so an entry with lots may need a changeover.
      const isLeftBehind = entry !== state && values[walk.lots[entry]] > 0.5 && !rest.includes(entry);
      let trail = isLeftBehind ? [state, entry, ...rest] : [state, ...rest];
      const placed = new Set([entry, ...rest]);
      for (const setup of walk.entry.keys()) {
        const cycle = placed.has(setup) ? [] : eulerTrail(walk, setup, values).slice(1);
        for (const member of cycle) placed.add(member);
        trail = spliced(line, trail, cycle);
      }
      state = trail[trail.length - 1];
      return trail.slice(1);
    });
  });
}

/** The patch of Karp (1979): opens the cycle at one arc and the trail at another, or at its end, where that adds least. */
function spliced({ changeoverCost, changeoverHours }: Machine, trail: number[], cycle: number[]): number[] {
  // Hours only break ties.
  const price = (from: number, to: number | undefined): number =>
    to === undefined ? 0 : changeoverCost[from][to] + tolerance.used * changeoverHours[from][to];
  const choices = range(trail.length).flatMap((at) => range(cycle.length).map((turn) => ({ at, turn })));
  const best = minBy(choices, ({ at, turn }) => {
    const [before, after] = [trail[at], trail.at(at + 1)];
    const [last, first] = [cycle[turn], cycle[(turn + 1) % cycle.length]];
    return price(before, first) + price(last, after) - price(before, after) - price(last, first);
  });
  return best
    ? trail.toSpliced(best.at + 1, 0, ...cycle.slice(best.turn + 1), ...cycle.slice(0, best.turn + 1))
    : trail;
}
