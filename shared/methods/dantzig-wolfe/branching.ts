import { dot, lineOf, valueAt } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import { groupBy } from '../../support/arrays.ts';
import { isFractional } from '../tree/pruning.ts';
import type { Direction, Pseudocosts } from '../tree/pseudocosts.ts';
import { type Box, boxKey, inBox } from './box.ts';
import type { Restrictions } from './domain.ts';
import type { Mix } from './master.ts';
import type { Reformulation } from './reformulation.ts';
import { type Group, groupsOf, valuesOf } from './solution.ts';

/** Something that is whole in every plan and fractional in the master: a variable, or the copies in a box. */
export type Candidate = { key: string | number; value: number; score: number } & (
  | { column: number }
  | { block: number; box: Box }
);

/** The best first. There are none exactly when the mix stands for a plan. */
export function candidatesOf(
  reformulation: Reformulation,
  mix: Mix,
  pseudocosts: Pseudocosts,
  duals: Float64Array,
): Candidate[] {
  const { linking, blocks, masterVariables, entries } = reformulation;
  const values = valuesOf(reformulation, mix);
  const candidates: Candidate[] = [];
  const consider = (column: number): void => {
    const value = values[column];
    if (!linking.integer[column] || !isFractional(value)) return;
    candidates.push({ key: column, column, value, score: pseudocosts.score(column, value) });
  };
  // Branching on a shared variable settles all its copies at once, so the master's own come first.
  masterVariables.forEach(consider);
  if (candidates.length === 0) for (const { columns, count } of blocks) if (count === 1) columns.forEach(consider);

  for (const [block, weights] of candidates.length > 0 ? [] : groupBy(mix.weights, ({ column }) => column.block)) {
    if (blocks[block].count === 1) continue;
    const { columns, model } = blocks[block];
    // What the master pays for a variable, such as an item's share of a roll: branching on large ones decides more.
    const worth = columns.map((column) => Math.abs(dot(lineOf(entries, column), duals)) + tolerance.zero);
    // With several kinds of block, how many of each are paid for matters most.
    const isDecisive = ([first, second]: Box): boolean =>
      !second && blocks.length > 1 && model.cost[first.variable] > 0;
    const boxes = fractionalBoxes(groupsOf(blocks[block], weights), columns.length).map(({ box, value }) => {
      const size = worth[box[0].variable] * (box.length > 1 ? worth[box[1].variable] : tolerance.zero);
      return { box, value, appeal: Math.abs(value - Math.round(value)) * (isDecisive(box) ? 1e30 : size) };
    });
    boxes.sort((first, second) => second.appeal - first.appeal);
    for (const [rank, { box, value }] of boxes.entries()) {
      const key = boxKey(block, box);
      // Boxes seldom recur, so those that have been tried are ranked by what they gained, and new ones by appeal.
      if (pseudocosts.observations(key) > 0)
        candidates.push({ key, block, box, value, score: pseudocosts.score(key, value) });
      else if (rank < 10)
        candidates.push({ key, block, box, value, score: pseudocosts.score(key, 0.5) * (1 - rank / 100) });
    }
  }
  return candidates.sort((first, second) => second.score - first.score);
}

/** The two children. The first is the one to plunge into. */
export function childrenOf(parent: Restrictions, candidate: Candidate, objective: number): Restrictions[] {
  const { key, value } = candidate;
  const child = (direction: Direction): Restrictions => {
    const atLeast = direction === 'up';
    const count = atLeast ? Math.ceil(value) : Math.floor(value);
    const branched = { key, direction, distance: Math.abs(count - value), objective };
    if ('box' in candidate) {
      const rule = { block: candidate.block, box: candidate.box, atLeast, count };
      return { bounds: parent.bounds, rules: [...parent.rules, rule], branched };
    }
    const [lower, upper] = atLeast ? [count, Infinity] : [-Infinity, count];
    return { bounds: [...parent.bounds, [candidate.column, lower, upper]], rules: parent.rules, branched };
  };
  return value - Math.floor(value) < 0.3 ? [child('down'), child('up')] : [child('up'), child('down')];
}

/**
 * Boxes that hold a fractional number of copies. Those with two sides are the pairs of Ryan and Foster (1981).
 * Longer ones (Vanderbeck 2000) are needed only when every short one holds a whole number.
 */
function fractionalBoxes(groups: Group[], size: number): { box: Box; value: number }[] {
  const fractional = groups.filter(({ weight }) => isFractional(weight));
  if (fractional.length === 0) return [];
  const holding = Array.from({ length: size }, (): Group[] => []);
  for (const group of groups) for (const variable of group.integers.indices) holding[variable].push(group);
  const copiesIn = (box: Box, among = groups): number => {
    let copies = 0;
    for (const { integers, weight } of among) if (inBox(box, integers)) copies += weight;
    return copies;
  };

  const found: { box: Box; value: number }[] = [];
  const seen = new Set<number>();
  for (const { integers } of fractional) {
    const sides = Array.from(integers.indices, (variable, entry) => sideAt(variable, integers.values[entry], 0));
    sides.forEach((side, first) => {
      for (const other of sides.slice(first, first + mostPartners)) {
        const pair = side.variable * size + other.variable;
        if (seen.has(pair)) continue;
        const box = other === side ? [side] : [side, other];
        const value = copiesIn(box, holding[side.variable]);
        if (!isFractional(value)) continue;
        seen.add(pair);
        found.push({ box, value });
      }
    });
  }
  if (found.length > 0) return found;

  // Shut out the other groups one by one. At the latest, the fractional group is left alone.
  const { integers: own } = fractional[0];
  const box: Box = [];
  for (const { integers: other } of groups) {
    const variable = [...own.indices, ...other.indices].find((at) => valueAt(own, at) !== valueAt(other, at));
    if (variable === undefined || !inBox(box, other)) continue;
    box.push(sideAt(variable, valueAt(own, variable), valueAt(other, variable)));
    if (isFractional(copiesIn(box))) break;
  }
  return box.length > 0 ? [{ box, value: copiesIn(box) }] : [];
}

/** Keeps the number of pairs in a dense column from growing with its square. */
const mostPartners = 12;

/** The side that `value` keeps and `other` breaks. */
function sideAt(variable: number, value: number, other: number): Box[number] {
  return value > other ? { variable, threshold: value, above: true } : { variable, threshold: value + 1, above: false };
}
