import { difference, type ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import type { Arc } from '../../../planning/sequences/walks.ts';
import { InputError } from '../../../support/errors.ts';
import { formatAmount } from '../../../support/words.ts';
import { canFollow, type Furnace } from './furnace.ts';
import { byFamily, type Pattern } from './patterns.ts';

/** The end of a period in a pattern model. Numbers of rows are those of Kalay and Taşkın (2020). */
export interface Boundary {
  builder: ModelBuilder;
  furnace: Furnace;
  patterns: Pattern[];
  /** The pattern columns of the periods before and after it. */
  chosen: [before: number[], after: number[]];
  /** The period after it. */
  period: number;
  /** The allowed transitions sum to 1, (39) or (40), in place of a row for each forbidden one, (18) or (28). */
  isVariant: boolean;
}

export interface Transitions {
  /** From the last family before the boundary to the first after it. */
  arcs: Arc[];
  /** The changeover's days on each side. */
  before: Term[];
  after: Term[];
}

/** A family or a pattern, on one side of the boundary. */
interface Side {
  family: number;
  column: number;
}

/** Each pair takes five rows, and with many more than this HiGHS runs out of memory. */
const mostPatternPairs = 250_000;

/** PTBM: a column for each pair of patterns, and big-M rows for the changeover's days, (14) to (17). */
export function patternTransitions(boundary: Boundary): Transitions {
  const { builder, furnace, patterns, chosen, period } = boundary;
  const pairs = patterns.length ** 2 * (furnace.days.length - 1);
  if (pairs > mostPatternPairs) {
    const size = `${formatAmount(pairs)} pairs of patterns, and can hold ${formatAmount(mostPatternPairs)}`;
    throw new InputError(`this formulation would need ${size}; use "ftbm", "ftbmv" or "flow"`);
  }
  const longest = (days: number[]): number => Math.max(...days.filter(Number.isFinite));
  const longestFrom = furnace.changeoverDays.map(longest);
  const longestInto = furnace.families.map((_, to) => longest(furnace.changeoverDays.map((row) => row[to])));
  const addSide = (family: number, column: number, most: number, tags: Tags): Side & { days: number } => {
    const days = builder.continuous({ name: 'days', tags });
    builder.atMost([...terms([days]), [-most, column]], 0, tags);
    return { family, column, days };
  };
  const tails = patterns.map(({ tail }, at) => addSide(tail, chosen[0][at], longestFrom[tail], { period: period - 1 }));
  const heads = patterns.map(({ head }, at) => addSide(head, chosen[1][at], longestInto[head], { period }));

  const arcs = addPairs(boundary, tails, heads, (tail, head, column, days) => {
    const spent = terms([tail.days, head.days]);
    const spare = longestFrom[tail.family] + longestInto[head.family] - days;
    builder.atMost([...spent, [spare, column]], days + spare, { period });
    builder.atLeast([...spent, [-days, column]], 0, { period });
  });
  return { arcs, before: terms(tails.map(({ days }) => days)), after: terms(heads.map(({ days }) => days)) };
}

/** FTBM: a column for each pair of families, whose days are split exactly, (20), (21) and (25) to (27). */
export function familyTransitions(boundary: Boundary): Transitions {
  const { builder, furnace, patterns, chosen, period } = boundary;
  const addSides = (columns: number[], end: 'head' | 'tail', tags: Tags): Side[] =>
    byFamily(furnace, patterns, columns, (pattern, family) => pattern[end] === family).map((row, family) => {
      const column = builder.continuous({ name: 'straddles', upper: 1, tags });
      builder.equal([...row, [-1, column]], 0, tags);
      return { family, column };
    });
  const [tails, heads] = [addSides(chosen[0], 'tail', { period: period - 1 }), addSides(chosen[1], 'head', { period })];
  const [before, after]: Term[][] = [[], []];
  const arcs = addPairs(boundary, tails, heads, (_tail, _head, column, days) => {
    const parts = terms(
      [period - 1, period].map((side) => builder.continuous({ name: 'parts', tags: { period: side } })),
    );
    builder.equal([...parts, [-days, column]], 0, { period });
    before.push(parts[0]);
    after.push(parts[1]);
  });
  return { arcs, before, after };
}

/** The product of the two sides for each allowed pair, (11) to (13) or (22) to (24). Staying is allowed, and free. */
function addPairs<S extends Side>(
  { builder, furnace, period, isVariant }: Boundary,
  tails: S[],
  heads: S[],
  spendDays: (tail: S, head: S, column: number, days: number) => void,
): Arc[] {
  const tags = { period };
  const arcs: Arc[] = [];
  for (const tail of tails) {
    for (const head of heads) {
      const [from, to, both] = [tail.family, head.family, [tail.column, head.column]];
      if (!canFollow(furnace, from, to)) {
        if (!isVariant) builder.atMost(terms(both), 1, tags);
        continue;
      }
      const column = builder.continuous({ name: 'changeover', cost: furnace.changeoverCost[from][to], upper: 1, tags });
      for (const side of both) builder.atMost(difference(column, side), 0, tags);
      builder.atMost([...terms(both), [-1, column]], 1, tags);
      spendDays(tail, head, column, furnace.changeoverDays[from][to]);
      arcs.push({ from, to, column });
    }
  }
  if (isVariant) builder.equal(terms(arcs.map(({ column }) => column)), 1, tags);
  return arcs;
}
