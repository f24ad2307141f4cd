import { relaxed } from '../../../model/model.ts';
import { ScaledSolver } from '../../../model/scaled-solver.ts';
import * as tolerance from '../../../model/tolerances.ts';

import { now } from '../../../support/time.ts';
import { patternModel } from './model.ts';
import type { Pattern } from './patterns.ts';
import type { Plant } from './plant.ts';

/** Keeps the price of an unused setup finite. */
const leastUse = 1e-3;

const rounds = 8;
const seconds = 1.5;

/**
 * The keys of setups to start a search from: every product's, and few others. Those come from slope scaling (Kim and
 * Pardalos 1999), in which each LP spreads a setup's cost over the quantity that it had in the LP before.
 */
export function firstSetups(plant: Plant, patterns: Pattern[]): Set<string> {
  const deadline = now() + seconds;
  const { model, setups } = patternModel(plant, patterns);
  const solver = new ScaledSolver(relaxed(model));
  let open = setups;
  try {
    for (let round = 0; round < rounds; round++) {
      const { values } = solver.solve({ seconds: deadline - now() });
      if (!values) break;
      open = setups.filter(({ column, level }) => level === 3 || values[column] > tolerance.zero);
      const scaled = open.flatMap(({ column, level }) => (level === 3 ? [] : column));
      solver.setCosts(
        scaled,
        scaled.map((column) => model.cost[column] / Math.max(values[column], leastUse)),
      );
    }
  } finally {
    solver.dispose();
  }
  return new Set(open.map(({ key }) => key));
}
