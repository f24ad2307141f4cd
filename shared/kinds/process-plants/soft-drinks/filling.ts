import { coarse } from '../../../methods/subproblem.ts';
import { type ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import { addArcs, arriving, type Walk } from '../../../planning/sequences/walks.ts';
import type { Machine, Plant } from './plant.ts';

/** One machine in one period. */
export interface Filling extends Walk {
  /** By setup: its tankfuls, the paper's ξ − η. */
  lots: number[];
  quantity: number[];
}

/** Every lot is charged a refill, and a changeover what it takes beyond that. */
export function addFilling(
  builder: ModelBuilder,
  { lotsPerPeriod }: Plant,
  line: Machine,
  entry: number[],
  tags: Tags,
): Filling {
  const { setups, changeoverHours: hours, changeoverCost: cost } = line;
  const available = line.hours[tags.period];
  const tagsOf = (setup: number): Tags => ({ ...tags, product: setups[setup].product });
  const upper = line.visitsOnce ? 1 : lotsPerPeriod;
  const arcs = addArcs(setups.length, (from, to) =>
    from === to
      ? undefined
      : builder.integer({ name: 'changeover', cost: cost[from][to] - cost[to][to], upper, tags: tagsOf(to) }),
  );
  const visited = setups.map((_, setup) => builder.binary({ name: 'setUp', tags: tagsOf(setup) }));
  const lots = setups.map((_, to) =>
    builder.integer({ name: 'lots', cost: cost[to][to], upper: lotsPerPeriod, tags: tagsOf(to) }),
  );
  const quantity = setups.map((_, setup) => builder.continuous({ name: 'make', tags: tagsOf(setup) }));
  const used = arcs.map(({ from, to, column }): Term => [hours[from][to] - hours[to][to], column]);
  const sketch = { ...tags, ...coarse };
  setups.forEach(({ hoursPerUnit, minimumLot, maximumLot }, setup) => {
    const [arrivals, made, filled] = [arriving(arcs, setup), terms([quantity[setup]]), terms([lots[setup]])];
    used.push([hoursPerUnit, quantity[setup]], [hours[setup][setup], lots[setup]]);
    // The paper's (23) and (26) count the entry as a lot, which takes one from the first product or lends it one.
    builder.atMost([...terms([visited[setup]]), ...terms([entry[setup], ...arrivals], -1)], 0, tags);
    builder.atMost([...filled, [-lotsPerPeriod, visited[setup]]], 0, tags); // (23)
    builder.atLeast([...filled, ...terms(arrivals, -1)], 0, sketch); // (26)
    builder.atMost([...made, [-Math.min(maximumLot, available / hoursPerUnit), lots[setup]]], 0, sketch); // (24)
    builder.atLeast([...made, [-minimumLot, lots[setup]]], 0, tags); // (25)
  });
  builder.atMost(used, available, sketch); // (20)
  builder.atMost(terms(lots), lotsPerPeriod, sketch); // (41)
  return { entry, arcs, visited, lots, quantity };
}
