import { gather } from '../../model/model.ts';
import { propagate } from '../../model/propagation.ts';
import { addScaled } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import type { Branched } from '../tree/pseudocosts.ts';
import { type Box, boxKey, inBox } from './box.ts';
import type { Column, Proposal } from './pool.ts';
import type { Reformulation } from './reformulation.ts';

/** At least, or else at most, `count` copies of a block lie in a box. */
export interface BoxRule {
  block: number;
  box: Box;
  atLeast: boolean;
  count: number;
}

/** What sets a node apart from the root, as plain data. */
export interface Restrictions {
  bounds: [column: number, lower: number, upper: number][];
  rules: BoxRule[];
  branched?: Branched;
}

export const unrestricted: Restrictions = { bounds: [], rules: [] };

export interface Weighted {
  column: Column;
  weight: number;
}

/** A block within a node. */
interface BlockDomain {
  /** The copies that are still to be chosen. */
  count: number;
  lower: Float64Array;
  upper: Float64Array;
  /** How many of its variables cannot be 0. */
  nonZeroCount: number;
  forbidden: Box[];
}

/** A node's restrictions, worked out into bounds and rows. */
export class Domain {
  readonly isEmpty: boolean;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly offset: number;
  readonly blocks: BlockDomain[];
  /** The rules that need a row in the master. Their duals follow those of the linking rows. */
  readonly rules: (BoxRule & { key: string })[];

  /** A dive has `taken` some columns for good, and is left with the rest of the problem. */
  constructor(
    private readonly reformulation: Reformulation,
    restrictions: Restrictions,
    readonly taken: Weighted[] = [],
  ) {
    const { linking, blocks } = reformulation;
    const [lower, upper] = [linking.lower.slice(), linking.upper.slice()];
    const [rowLower, rowUpper] = [linking.rowLower.slice(), linking.rowUpper.slice()];
    [this.lower, this.upper, this.rowLower, this.rowUpper] = [lower, upper, rowLower, rowUpper];
    for (const [column, least, most] of restrictions.bounds) {
      lower[column] = Math.max(lower[column], least);
      upper[column] = Math.min(upper[column], most);
    }

    const counts = blocks.map(({ count }) => count);
    const rules = restrictions.rules.map((rule) => ({
      ...rule,
      key: `${boxKey(rule.block, rule.box)} ${rule.atLeast}`,
    }));
    this.offset = linking.offset;
    for (const { column, weight } of taken) {
      this.offset += weight * column.cost;
      counts[column.block] -= weight;
      for (const side of [rowLower, rowUpper]) addScaled(side, -weight, column.entries);
      for (const rule of rules) if (isCounted(rule, column)) rule.count -= weight;
    }
    if (taken.length > 0) this.capAtWhatIsMissing();

    const copies = new Float64Array(lower.length).fill(1);
    for (const [block, { columns }] of blocks.entries()) for (const column of columns) copies[column] = counts[block];
    const isConsistent = propagate({ ...linking, lower, upper, rowLower, rowUpper }, copies);
    this.isEmpty = !isConsistent || rules.some(({ atLeast, count }) => !atLeast && count < 0);
    // A later rule on the same box and side is the tighter one.
    const tightest = [...new Map(rules.map((rule) => [rule.key, rule])).values()];
    this.rules = tightest.filter(({ count }) => count > 0);
    const bans = tightest.filter(({ atLeast, count }) => !atLeast && count === 0);
    this.blocks = blocks.map(({ columns }, block) => {
      const [least, most] = [gather(lower, columns).values, gather(upper, columns).values];
      let nonZeroCount = 0;
      for (let variable = 0; variable < columns.length; variable++) {
        if (excludesZero(least[variable], most[variable])) nonZeroCount++;
      }
      const forbidden = bans.filter((rule) => rule.block === block).map(({ box }) => box);
      return { count: counts[block], lower: least, upper: most, nonZeroCount, forbidden };
    });
  }

  allows({ block, point, isRay }: Proposal): boolean {
    const { count, lower, upper, nonZeroCount, forbidden } = this.blocks[block];
    const { integer } = this.reformulation.blocks[block].model;
    let missing = nonZeroCount;
    for (let entry = 0; entry < point.indices.length; entry++) {
      const variable = point.indices[entry];
      const value = isRay ? point.values[entry] * Infinity : point.values[entry];
      // Only integers are ever restricted, and a pricer's other values may stray by its tolerance.
      if (integer[variable] && (value < lower[variable] || value > upper[variable])) return false;
      if (excludesZero(lower[variable], upper[variable])) missing--;
    }
    return count > 0 && (isRay || (missing === 0 && !forbidden.some((box) => inBox(box, point))));
  }

  /**
   * Keeps a dive from covering a row twice: an integer that serves one ≥ row alone is held to what that row still
   * lacks. This may cut off solutions, which a dive can afford.
   */
  private capAtWhatIsMissing(): void {
    const { linking, entries } = this.reformulation;
    for (let column = 0; column < this.upper.length; column++) {
      const entry = entries.starts[column];
      if (entries.starts[column + 1] !== entry + 1 || !linking.integer[column] || linking.cost[column] < 0) continue;
      const [row, value] = [entries.indices[entry], entries.values[entry]];
      if (value <= 0 || this.rowUpper[row] < Infinity) continue;
      const missing = Math.max(this.lower[column], Math.ceil(this.rowLower[row] / value - tolerance.rounding));
      this.upper[column] = Math.min(this.upper[column], missing);
    }
  }
}

export function isCounted({ block, box }: BoxRule, proposal: Proposal): boolean {
  return proposal.block === block && !proposal.isRay && inBox(box, proposal.point);
}

function excludesZero(lower: number, upper: number): boolean {
  return lower > tolerance.feasibility || upper < -tolerance.feasibility;
}
