import { integralOnly } from '../../../methods/subproblem.ts';
import { difference, type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { breakSymmetry } from '../../../planning/sequences/slots.ts';
import {
  type Arc,
  addArcs,
  addExits,
  arriving,
  eulerTrail,
  leaving,
  type Walk,
} from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';
import type { Furnace } from './furnace.ts';

/** The order of the substrates within one period. Equation numbers are those of Lima et al. (2009). */
export interface Order extends Walk {
  /** By substrate: whether the period ends in it. */
  exit: number[];
  read(values: Float64Array): number[];
  /** Sets the integer columns that stand for a sequence. */
  write(sequence: readonly number[], values: Float64Array): void;
}

export type Sequencing = (builder: ModelBuilder, furnace: Furnace, period: number) => Order;

/** The changeover from one setup to the next, which may stay on a substrate. It is whole once they are. (5)-(8) */
export function addTransfer(
  builder: ModelBuilder,
  [before, after]: [number[], number[]],
  period: number,
  costOf: (from: number, to: number) => number | undefined,
): Arc[] {
  const arcs = addArcs(before.length, (from, to) => {
    const cost = costOf(from, to);
    return cost === undefined
      ? undefined
      : builder.continuous({ name: 'changeover', cost, upper: 1, tags: { period, substrate: to } });
  });
  for (const substrate of before.keys()) {
    builder.equal([...terms(leaving(arcs, substrate)), [-1, before[substrate]]], 0, { period, substrate });
    builder.equal([...terms(arriving(arcs, substrate)), [-1, after[substrate]]], 0, { period, substrate });
  }
  return arcs;
}

function perSubstrate(builder: ModelBuilder, { substrates }: Furnace, period: number): number[] {
  return substrates.map((_, substrate) => builder.binary({ name: 'setUp', tags: { period, substrate } }));
}

function chosenOf(columns: number[], values: Float64Array): number {
  return columns.findIndex((column) => values[column] > 0.5);
}

/** The scheduling model, given the substrates that each slot may hold. The first substrate takes the spare slots. */
export function inSlots(candidates: (readonly number[])[]): Sequencing {
  return (builder, furnace, period) => {
    const slots = candidates.map(() => perSubstrate(builder, furnace, period));
    const visited = perSubstrate(builder, furnace, period);
    slots.forEach((slot, place) => {
      builder.equal(terms(slot), 1, { period }); // (2)
      const barred = slot.filter((_, substrate) => !candidates[place].includes(substrate));
      if (barred.length > 0) builder.atMost(terms(barred), 0, { period });
    });
    const arcs = range(slots.length - 1).flatMap((place) =>
      addTransfer(builder, [slots[place], slots[place + 1]], period, (from, to) =>
        candidates[place].includes(from) && candidates[place + 1].includes(to)
          ? furnace.changeoverCost[from][to]
          : undefined,
      ),
    );
    visited.forEach((isVisited, substrate) => {
      const own = slots.map((slot) => slot[substrate]);
      breakSymmetry(builder, own, isVisited, visited, { period, substrate }); // (42)-(52)
    });
    return {
      entry: slots[0],
      exit: slots[slots.length - 1],
      visited,
      arcs,
      read: (values) => [...new Set(slots.map((slot) => chosenOf(slot, values)))],
      write(sequence, values) {
        const spare = slots.length - sequence.length;
        for (const [place, slot] of slots.entries()) values[slot[sequence[Math.max(0, place - spare)]]] = 1;
        for (const substrate of sequence) values[visited[substrate]] = 1;
      },
    };
  };
}

/** A path from the period's first substrate to its last, (101)-(106). Cycles may stand apart from it. */
const loosePath: Sequencing = (builder, furnace, period) => {
  const [entry, visited] = [perSubstrate(builder, furnace, period), perSubstrate(builder, furnace, period)];
  const arcs = addArcs(entry.length, (from, to) =>
    from === to
      ? undefined
      : builder.binary({ name: 'changeover', cost: furnace.changeoverCost[from][to], tags: { period, substrate: to } }),
  );
  const walk = { entry, visited, arcs };
  builder.equal(terms(entry), 1, { period });
  visited.forEach((isVisited, substrate) => {
    builder.equal([...terms([entry[substrate], ...arriving(arcs, substrate)]), [-1, isVisited]], 0, { period });
  });
  return {
    ...walk,
    exit: addExits(builder, walk, { period }, (substrate) => ({ substrate })),
    read: (values) => eulerTrail(walk, chosenOf(entry, values), values),
    write(sequence, values) {
      values[entry[sequence[0]]] = 1;
      for (const substrate of sequence) values[visited[substrate]] = 1;
      for (const { from, to, column } of arcs) values[column] = Number(sequence[sequence.indexOf(to) - 1] === from);
    },
  };
};

/** The planning model, (56)-(72): the links of the path and one cut link make a cycle. Subtours are allowed. */
export const asCycle: Sequencing = (builder, furnace, period) => {
  const order = loosePath(builder, furnace, period);
  const cut = addTransfer(builder, [order.exit, order.entry], period, () => 0);
  for (const { from, column } of cut.filter((link) => link.from === link.to)) {
    const others = order.visited.filter((_, substrate) => substrate !== from);
    for (const other of others) builder.atMost(terms([column, other]), 1, { period }); // (65)
  }
  return order;
};

/** The path of Liu et al. (2008), in which each substrate has a later position than the one before, (109)-(112). */
export const asPath: Sequencing = (builder, furnace, period) => {
  const order = loosePath(builder, furnace, period);
  const { entry, visited, arcs } = order;
  const [count, tags] = [entry.length, { period, ...integralOnly }];
  const position = visited.map((isVisited, substrate) => {
    const column = builder.continuous({ name: 'position', tags: { period, substrate } });
    builder.atMost([...terms([column]), [-count, isVisited]], 0, tags);
    builder.atMost([[1, column], ...terms(visited, -1)], 0, tags);
    builder.atLeast(difference(column, entry[substrate]), 0, tags);
    return column;
  });
  for (const { from, to, column } of arcs) {
    const step: Term[] = difference(position[to], position[from]);
    builder.atLeast([...step, [-(count + 1), column]], -count, tags);
  }
  return order;
};
