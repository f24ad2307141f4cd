import type { Family } from '../../../methods/benders/index.ts';
import { sum } from '../../../support/arrays.ts';
import { Random } from '../../../support/random.ts';

/** Numbers that are drawn together, independently of all other blocks. */
export interface Block {
  probabilities: number[];
  /** Where its numbers go in a scenario's data. */
  slots: Int32Array;
  /** Outcome after outcome, a value for each slot. */
  values: Float64Array;
}

/** Scenarios are made from their index when they are needed, so a million take no more memory than one. */
export type Scenarios = Pick<Family, 'count' | 'member'>;

function write({ slots, values }: Block, outcome: number, data: Float64Array): void {
  const start = outcome * slots.length;
  for (let entry = 0; entry < slots.length; entry++) data[slots[entry]] = values[start + entry];
}

/** Every combination of outcomes. Neighbours mostly differ in one block, which suits a warm basis. */
export function allScenarios(blocks: Block[]): Scenarios {
  return {
    count: blocks.reduce((count, { probabilities }) => count * probabilities.length, 1),
    member(index, data) {
      let probability = 1;
      let rest = index;
      for (const block of blocks) {
        const outcome = rest % block.probabilities.length;
        rest = (rest - outcome) / block.probabilities.length;
        probability *= block.probabilities[outcome];
        write(block, outcome, data);
      }
      return probability;
    },
  };
}

/** Independent draws of equal weight. Together they weigh what all scenarios do, which need not be exactly 1. */
export function sampledScenarios(blocks: Block[], count: number, seed: number): Scenarios {
  const weight = blocks.reduce((total, { probabilities }) => total * sum(probabilities), 1) / count;
  const stream = new Random(seed).seed();
  return {
    count,
    member(index, data) {
      const random = new Random(stream + index);
      for (const block of blocks) write(block, random.weighted(block.probabilities), data);
      return weight;
    },
  };
}
