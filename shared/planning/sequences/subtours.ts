import { terms } from '../../model/builder.ts';
import type { Inequality } from '../../model/extend.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { Walk } from './walks.ts';

/** A cut that is broken by less is not worth a row. */
const leastViolation = 0.01;

/**
 * A walk that visits a setup starts in, or changes into, every set that holds the setup. This finds such a set for each
 * setup at which `values` breaks that rule, whole or fractional. Of a cycle that stands apart, it is the cycle.
 */
export function subtourCuts(walk: Walk, values: Float64Array): Inequality[] {
  return walk.visited.flatMap((visited, setup) => {
    const ways = narrowestWayTo(setup, [walk], values, values[visited] - leastViolation);
    return ways ? [{ terms: [...terms(ways), [-1, visited]], least: 0 }] : [];
  });
}

/**
 * The columns by which a machine starts `walks` in some set around `setup`, or changes into it, for the set where they
 * add up to least. Undefined if that is `wanted` or more. Each walk must start where the one before it ends.
 */
export function narrowestWayTo(
  setup: number,
  walks: Walk[],
  values: Float64Array,
  wanted: number,
): number[] | undefined {
  const isInside = bottleneck(walks, values, setup, wanted);
  if (!isInside) return undefined;
  const ways = walks[0].entry.filter((_, other) => isInside(other));
  for (const { arcs } of walks)
    for (const { from, to, column } of arcs) if (isInside(to) && !isInside(from)) ways.push(column);
  return ways;
}

/** The smallest side of a minimum cut around `sink`, by augmenting paths, unless `wanted` can flow there from the entry. */
function bottleneck(
  walks: Walk[],
  values: Float64Array,
  sink: number,
  wanted: number,
): ((setup: number) => boolean) | undefined {
  const source = walks[0].entry.length;
  const size = source + 1;
  // By the setup that is changed to, and then the one that is left.
  const room = new Float64Array(size * size);
  for (const [setup, column] of walks[0].entry.entries()) room[setup * size + source] = values[column];
  for (const { arcs } of walks) for (const { from, to, column } of arcs) room[to * size + from] += values[column];
  const onward = new Int32Array(size);
  for (let missing = wanted; missing > 0; ) {
    onward.fill(-1)[sink] = sink;
    const reached = [sink];
    for (const to of reached) {
      for (let from = 0; from < size && onward[source] < 0; from++) {
        if (onward[from] >= 0 || room[to * size + from] <= tolerance.rounding) continue;
        onward[from] = to;
        reached.push(from);
      }
    }
    if (onward[source] < 0) return (setup) => onward[setup] >= 0;
    let flow = Infinity;
    for (let from = source; from !== sink; from = onward[from]) flow = Math.min(flow, room[onward[from] * size + from]);
    for (let from = source; from !== sink; from = onward[from]) {
      room[onward[from] * size + from] -= flow;
      room[from * size + onward[from]] += flow;
    }
    missing -= flow;
  }
  return undefined;
}
