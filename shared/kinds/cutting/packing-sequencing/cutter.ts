import { coarse } from '../../../methods/subproblem.ts';
import { difference, type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Walk } from '../../../planning/sequences/walks.ts';
import type { Pattern, Shop } from './shop.ts';

/** A place in a period where an object may be cut, with Kantorovich's assignment variables. */
export interface Slot {
  isCut: number;
  /** By part. */
  counts: number[];
  /** Whether it leaves no waste. Only where that saves a knife. */
  isFull?: number;
  /** The knives that it takes; 0 if nothing is cut. */
  knives: Term[];
}

/** The first stage, as one of the paper's two models has it. */
export interface Cutter {
  /** By period. */
  slots: Slot[][];
  /** By period, the columns that count knife movements. */
  movements: number[][];
  /** The walks between objects, if it has any. */
  walks: Walk[];
  /** A period's slots in cutting order, used or not. */
  order(period: number, values: Float64Array): Slot[];
  encode?(objects: Pattern[][], values: Float64Array): void;
}

export function addCounts(builder: ModelBuilder, { parts, objectLength }: Shop, period: number): number[] {
  return parts.map(({ length }) =>
    builder.integer({ name: 'pieces', upper: Math.floor(objectLength / length), tags: { period } }),
  );
}

export function lengthTerms({ parts }: Shop, counts: number[]): Term[] {
  return counts.map((column, part) => [parts[part].length, column]);
}

export function addSlot(builder: ModelBuilder, shop: Shop, period: number): Slot {
  const { objectLength, objectCost } = shop;
  const tags = { period };
  const isCut = builder.binary({ name: 'isCut', cost: objectCost, tags });
  const counts = addCounts(builder, shop, period);
  const length = lengthTerms(shop, counts);
  builder.atLeast([...terms(counts), [-1, isCut]], 0, tags);
  if (shop.trimsEnds) {
    builder.atMost([...length, [-objectLength, isCut]], 0, { period, ...coarse });
    return { isCut, counts, knives: terms(counts) };
  }
  // (A24) and (A25). Lengths are whole, so an object that is not full wastes at least 1.
  const isFull = builder.binary({ tags });
  builder.atLeast([...length, [-objectLength, isFull]], 0, tags);
  builder.atMost([...length, [1 - objectLength, isCut], [-1, isFull]], 0, { period, ...coarse });
  builder.atMost(difference(isFull, isCut), 0, tags);
  return { isCut, counts, isFull, knives: [...terms(counts), [-1, isFull]] };
}

/** Keeps `|one − other|` at most `limit + slack`. */
export function limitDistance(
  builder: ModelBuilder,
  [one, other]: [Term[], Term[]],
  limit: Term[],
  slack: number,
  period: number,
): void {
  const negated = (row: Term[]): Term[] => row.map(([coefficient, column]) => [-coefficient, column]);
  builder.atLeast([...limit, ...one, ...negated(other)], -slack, { period });
  builder.atLeast([...limit, ...other, ...negated(one)], -slack, { period });
}
