import * as tolerance from '../../model/tolerances.ts';
import { type Cut, noGroup, valueAt } from '../benders/index.ts';
import type { Stage } from './scenario-tree.ts';

/** By stage and future, the cuts on that stage's columns. */
export type CutLists = Record<string, Cut[]>;

/** Every task carries the cuts of its subtrees, so beyond this a future's oldest optimality cuts go. */
const mostCuts = 3000;

export class CutPool {
  /** Those that this pool has gained. */
  readonly fresh: CutLists = {};
  added = 0;
  readonly lists: CutLists;

  constructor(lists: CutLists = {}) {
    this.lists = Object.fromEntries(Object.entries(lists).map(([key, cuts]) => [key, [...cuts]]));
  }

  of(stage: number, future: number): Cut[] {
    const key = keyOf(stage, future);
    this.lists[key] ??= [];
    return this.lists[key];
  }

  /** Adds a cut if at `values` it passes all of its group by more than `looseness`, a share of its value. */
  addIfHigher(stage: number, future: number, cut: Cut, values: Float64Array, looseness: number): boolean {
    const cuts = this.of(stage, future);
    const value = valueAt(cut, values);
    const least = cut.group === noGroup ? value - tolerance.zero : value - looseness * Math.abs(value) - tolerance.tie;
    if (cuts.some((other) => other.group === cut.group && valueAt(other, values) >= least)) return false;
    const key = keyOf(stage, future);
    cuts.push(cut);
    this.fresh[key] ??= [];
    this.fresh[key].push(cut);
    this.added++;
    return true;
  }

  /** Takes in what a worker has found. Workers that share a future often find the same. */
  merge(lists: CutLists): void {
    for (const [key, cuts] of Object.entries(lists)) {
      const known = this.lists[key] ?? [];
      const unknown = cuts.filter((cut) => !known.some((other) => isSame(cut, other)));
      const all = [...known, ...unknown];
      this.lists[key] = all.filter(({ group }, place) => group === noGroup || place >= all.length - mostCuts);
      this.added += unknown.length;
    }
  }

  /** The cuts of these nodes of stage `first`, and of all that follow them. */
  below(stages: Stage[], first: number, nodes: number[]): CutLists {
    const lists: CutLists = {};
    for (let [stage, level] = [first, nodes]; stage < stages.length - 1; stage++) {
      const { futureOf, branches } = stages[stage];
      const futures = [...new Set(level.map(futureOf))];
      for (const future of futures) lists[keyOf(stage, future)] = this.of(stage, future);
      level = futures.flatMap((future) => branches(future).map(({ node }) => node));
    }
    return lists;
  }
}

function keyOf(stage: number, future: number): string {
  return `${stage} ${future}`;
}

function isSame(cut: Cut, other: Cut): boolean {
  const isNear = (one: number, another: number): boolean => Math.abs(one - another) <= tolerance.tiny * Math.abs(one);
  return (
    cut.group === other.group &&
    isNear(cut.constant, other.constant) &&
    cut.indices.length === other.indices.length &&
    cut.indices.every(
      (column, entry) => column === other.indices[entry] && isNear(cut.values[entry], other.values[entry]),
    )
  );
}
