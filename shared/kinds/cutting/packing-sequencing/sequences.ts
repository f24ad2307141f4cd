import { difference, type ModelBuilder, type Tags, terms } from '../../../model/builder.ts';
import { addArcs, addExits, arriving, type Walk } from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';

export interface Sequenced {
  periods: number;
  setups: number;
  cost(from: number, to: number): number;
  tagsOf(setup: number): Tags;
  /** A period may end in the setup that it started in. Otherwise each is visited once at most. */
  mayReturn?: boolean;
}

/** A walk for each period, which starts where the last one ended. The first starts anywhere. Subtours are left in. */
export function addSequences(builder: ModelBuilder, { periods, setups, cost, tagsOf, mayReturn }: Sequenced): Walk[] {
  const binaries = (period: number): number[] =>
    range(setups).map((setup) => builder.binary({ name: 'setUp', tags: { period, ...tagsOf(setup) } }));
  let entry = binaries(0);
  builder.equal(terms(entry), 1, { period: 0 });
  return range(periods).map((period) => {
    const arcs = addArcs(setups, (from, to) =>
      from === to
        ? undefined
        : builder.binary({ name: 'changeover', cost: cost(from, to), tags: { period, ...tagsOf(to) } }),
    );
    const walk = { entry, arcs, visited: binaries(period) };
    walk.visited.forEach((visited, setup) => {
      const [entered, reached] = [entry[setup], arriving(arcs, setup)];
      builder.between(0, [...terms([entered, ...reached]), [-1, visited]], mayReturn ? 1 : 0, { period });
      if (!mayReturn) return;
      builder.atMost(difference(entered, visited), 0, { period });
      builder.atMost([...terms(reached), [-1, visited]], 0, { period });
    });
    entry = addExits(builder, walk, { period }, tagsOf);
    return walk;
  });
}

export function entryOf({ entry }: Walk, values: Float64Array): number {
  return entry.findIndex((column) => values[column] > 0.5);
}

/** Sets the integers of `walks` for the setups that each period works in, in order. */
export function encodeSequences(walks: Walk[], orders: number[][], values: Float64Array): void {
  let current = orders.flat()[0] ?? 0;
  walks.forEach(({ entry, arcs, visited }, period) => {
    values[entry[current]] = values[visited[current]] = 1;
    for (const next of orders[period]) {
      const arc = arcs.find(({ from, to }) => from === current && to === next);
      if (arc) values[arc.column] = values[visited[next]] = 1;
      current = next;
    }
  });
}
