import * as tolerance from '../../model/tolerances.ts';

/** Keeps the distance to a whole number in the score, where branching has gained nothing so far. */
const leastPseudocost = 1e-4;

export type Direction = 'down' | 'up';

/** What a child remembers of its branching, to learn from once it is solved. */
export interface Branched {
  /** What was branched on, such as a column. */
  key: number | string;
  direction: Direction;
  /** How far the branching pushed the value. */
  distance: number;
  /** Of the parent's relaxation. */
  objective: number;
}

type Tally = [gain: number, count: number];
export type PseudocostState = Record<Direction, Record<string, Tally>>;

/** The tally over all keys, which stands in for one that has not been tried. */
const overall = '*';

/** The mean rise of the bound per unit of branching (Bénichou et al. 1971). */
export class Pseudocosts {
  constructor(readonly state: PseudocostState = { down: {}, up: {} }) {}

  record({ key, direction, distance, objective }: Branched, childObjective: number): void {
    const gain = Math.max(0, childObjective - objective) / Math.max(distance, tolerance.used);
    if (!Number.isFinite(gain)) return;
    this.tally(this.state[direction], key, gain);
    this.tally(this.state[direction], overall, gain);
  }

  /** How often the less tried direction has been seen. */
  observations(key: number | string): number {
    return Math.min(this.state.down[key]?.[1] ?? 0, this.state.up[key]?.[1] ?? 0);
  }

  /** Higher is better. */
  score(key: number | string, value: number): number {
    const fraction = value - Math.floor(value);
    return productScore(fraction * this.perUnit(key, 'down'), (1 - fraction) * this.perUnit(key, 'up'));
  }

  /** Takes over what another search has seen more of. */
  merge(other: PseudocostState): void {
    for (const direction of ['down', 'up'] as const) {
      for (const [key, tally] of Object.entries(other[direction])) {
        if (tally[1] > (this.state[direction][key]?.[1] ?? 0)) this.state[direction][key] = tally;
      }
    }
  }

  perUnit(key: number | string, direction: Direction): number {
    const tallies = direction === 'up' ? this.state.up : this.state.down;
    const tally = tallies[key] ?? tallies[overall];
    return tally ? Math.max(tally[0] / tally[1], leastPseudocost) : 1;
  }

  private tally(tallies: Record<string, Tally>, key: number | string, gain: number): void {
    const before = tallies[key];
    tallies[key] = before ? [before[0] + gain, before[1] + 1] : [gain, 1];
  }
}

/** Favours a branching that raises both children (Achterberg 2007). */
export function productScore(downGain: number, upGain: number): number {
  return Math.max(downGain, tolerance.used) * Math.max(upGain, tolerance.used);
}
