import { relaxed } from '../../model/model.ts';
import { solveModel } from '../../model/solve.ts';

import type { Decomposition } from './decomposition.ts';
import { pointOf } from './rounds.ts';

/**
 * A solution of the master's LP that makes life easy for the subproblems, such as opening every facility. The master's
 * own optimum is the opposite, and cuts from there say little. Undefined if no bounded link only loosens their rows.
 */
export function generousPoint({ master, families }: Decomposition, seconds: number): Float64Array | undefined {
  const hurtsRising = new Uint8Array(master.cost.length);
  const hurtsFalling = new Uint8Array(master.cost.length);
  for (const { model, links } of families) {
    const { starts, indices, values } = model.rows;
    for (let row = 0; row < model.rowLower.length; row++) {
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        if (indices[entry] >= links.length || values[entry] === 0) continue;
        const column = links[indices[entry]];
        if (model.rowUpper[row] < Infinity) (values[entry] > 0 ? hurtsRising : hurtsFalling)[column] = 1;
        if (model.rowLower[row] > -Infinity) (values[entry] > 0 ? hurtsFalling : hurtsRising)[column] = 1;
      }
    }
  }
  const cost = master.cost.map((_, column) => {
    const width = master.upper[column] - master.lower[column];
    return width > 0 && width < Infinity ? (hurtsRising[column] - hurtsFalling[column]) / width : 0;
  });
  if (cost.every((each) => each === 0)) return undefined;
  const { values } = solveModel({ ...relaxed(master), cost }, { seconds });
  return values && pointOf(master, values);
}
