import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { range } from '../../../support/arrays.ts';
import type { Attribute } from './line.ts';

/** Changeovers as a flow between the values of an attribute. With each setup as a value, they are the products' own. */
export interface Network {
  setupValues: number[];
  /** By period and value: the setups that have it, and whether it starts up. Nothing starts up in period 0. */
  setups: number[][][];
  startUp: number[][];
  /** By period, value before and value after. Staying has no column. */
  flow: number[][][];
}

/** `setup` holds the columns by period and setup. Without `isCharged` the caller costs the flows. */
export function addNetwork(
  builder: ModelBuilder,
  setup: number[][],
  { setupValues, cost }: Attribute,
  isCharged = true,
): Network {
  const values = range(cost.length);
  const setups = setup.map((columns) => values.map((value) => columns.filter((_, own) => setupValues[own] === value)));
  const network: Network = { setupValues, setups, startUp: [[]], flow: [[]] };
  for (let period = 1; period < setup.length; period++) {
    const tags = { period };
    const flow = values.map((from) =>
      values.map((to) =>
        from === to ? -1 : builder.continuous({ name: 'flow', cost: isCharged ? cost[from][to] : 0, upper: 1, tags }),
      ),
    );
    const startUp = values.map(() => builder.continuous({ name: 'startUp', upper: 1, tags }));
    for (const value of values) {
      const others = values.filter((other) => other !== value);
      const staying: Term[] = [...terms(setups[period][value]), [-1, startUp[value]]];
      builder.atLeast(staying, 0, tags);
      builder.equal([...terms(others.map((from) => flow[from][value])), [-1, startUp[value]]], 0, tags);
      builder.equal(
        [...terms(others.map((to) => flow[value][to])), ...staying, ...terms(setups[period - 1][value], -1)],
        0,
        tags,
      );
    }
    network.flow.push(flow);
    network.startUp.push(startUp);
  }
  return network;
}

export function flowCost({ flow }: Network, { cost }: Attribute, period: number): Term[] {
  return flow[period].flatMap((row, from) =>
    row.flatMap((column, to): Term[] => (from === to ? [] : [[cost[from][to], column]])),
  );
}
