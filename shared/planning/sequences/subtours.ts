import { terms } from '../../model/builder.ts';
import type { Inequality } from '../../model/extend.ts';
import * as tolerance from '../../model/tolerances.ts';
import { zeros } from '../../support/arrays.ts';
import type { Walk } from './walks.ts';

/** A cut that is broken by less is not worth a row. */
const leastViolation = 0.01;

/**
 * A walk that visits a setup starts in, or changes into, every set that holds the setup. This finds such a set for each
 * setup at which `values` breaks that rule, whole or fractional. Of a cycle that stands apart, it is the cycle.
 */
export function subtourCuts(walk: Walk, values: Float64Array): Inequality[] {
  return walk.visited.flatMap((visited, setup) => {
    const inside = bottleneck(walk, values, setup, values[visited] - leastViolation);
    if (!inside) return [];
    const entering = walk.arcs.filter(({ from, to }) => inside.has(to) && !inside.has(from));
    const waysIn = [...walk.entry.filter((_, other) => inside.has(other)), ...entering.map(({ column }) => column)];
    return [{ terms: [...terms(waysIn), [-1, visited]], least: 0 }];
  });
}

/** The smallest side of a minimum cut around `sink`, by augmenting paths, unless `wanted` can flow there from the entry. */
function bottleneck(
  { entry, arcs }: Walk,
  values: Float64Array,
  sink: number,
  wanted: number,
): Set<number> | undefined {
  const source = entry.length;
  const room = zeros(source + 1, source + 1);
  room[source] = [...entry.map((column) => values[column]), 0];
  for (const { from, to, column } of arcs) room[from][to] = values[column];
  for (let missing = wanted; missing > 0; ) {
    const onward = new Map([[sink, sink]]);
    for (const to of onward.keys())
      for (let from = 0; from <= source; from++)
        if (room[from][to] > tolerance.rounding && !onward.has(from)) onward.set(from, to);
    if (!onward.has(source)) return new Set(onward.keys());
    const path = [source];
    for (let at = source; at !== sink; path.push(at)) at = onward.get(at) ?? sink;
    const steps = path.slice(1).map((to, index) => [path[index], to]);
    const flow = Math.min(...steps.map(([from, to]) => room[from][to]));
    for (const [from, to] of steps) {
      room[from][to] -= flow;
      room[to][from] += flow;
    }
    missing -= flow;
  }
  return undefined;
}
