import type { MasterRow } from '../../../methods/benders/index.ts';
import { integralOnly } from '../../../methods/subproblem.ts';
import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import type { Arc, Walk } from '../../../planning/sequences/walks.ts';
import { range, zeros } from '../../../support/arrays.ts';

export const subtourRows = ['mtz1', 'mtz2', 'mtz3'] as const;
export type SubtourRows = (typeof subtourRows)[number];
export const subtourCuts = ['period', 'every-period', 'reversed'] as const;
export type SubtourCuts = (typeof subtourCuts)[number];

/**
 * Gives each setup a position that rises along the arcs: Miller, Tucker and Zemlin (1960), lifted by Desrochers and
 * Laporte (1991), and for triples by Bektaş and Gouveia (2014).
 */
export function addPositions(builder: ModelBuilder, { entry, arcs }: Walk, rows: SubtourRows, period: number): void {
  const size = entry.length;
  const position = entry.map(() => builder.continuous({ name: 'position', upper: size, tags: { period } }));
  const arc = zeros(size, size);
  for (const { from, to, column } of arcs) arc[from][to] = column;
  const tags = { period, ...integralOnly };
  for (const { from, to } of arcs) {
    const fall = [...terms([position[from]]), ...terms([position[to]], -1)];
    const both = (one: number, other: number, forwards: number, backwards: number): Term[] => [
      [forwards, arc[one][other]],
      [backwards, arc[other][one]],
    ];
    // The triples alone would allow a cycle of two, so they come on top of the pairs.
    builder.atMost([...fall, ...both(from, to, size, rows === 'mtz1' ? 0 : size - 2)], size - 1, tags);
    if (rows !== 'mtz3') continue;
    for (const via of range(size)) {
      if (via === from || via === to) continue;
      const detour = [...both(from, via, size, size - 2), ...both(via, to, size, size - 2)];
      builder.atMost([...fall, ...detour, ...both(from, to, size + 1, size - 3)], 2 * size - 2, tags);
    }
  }
}

/** Dantzig, Fulkerson and Johnson's (1954) rows against the cycles of whole arcs in one machine's periods. */
export function cutSubtours(periods: Arc[][], values: Float64Array, cuts: SubtourCuts): MasterRow[] {
  return periods.flatMap((own) =>
    cyclesOf(own, values).flatMap((next) => {
      // Of a cycle of two, the arcs and their reverses are the same, and count once.
      const counts = ({ from, to }: Arc): boolean =>
        cuts === 'reversed' ? next.get(from) === to || next.get(to) === from : next.has(from) && next.has(to);
      return (cuts === 'every-period' ? periods : [own]).map((arcs) => ({
        terms: terms(arcs.filter(counts).map(({ column }) => column)),
        upper: next.size - 1,
      }));
    }),
  );
}

/** Each cycle as a map from a setup to the next. */
function cyclesOf(arcs: Arc[], values: Float64Array): Map<number, number>[] {
  const open = new Map(
    arcs.filter(({ column }) => values[column] > 1 - tolerance.whole).map(({ from, to }) => [from, to]),
  );
  return [...open.keys()].flatMap((start) => {
    const followed = new Map<number, number>();
    let setup = start;
    for (let next = open.get(setup); next !== undefined; next = open.get(setup)) {
      followed.set(setup, next);
      open.delete(setup);
      setup = next;
    }
    return setup === start && followed.size > 0 ? [followed] : [];
  });
}
