import { highs, passModel } from './highs.ts';
import { type Model, transpose } from './model.ts';
import { currentAttempt, watched } from './watchdog.ts';

/**
 * Finds a solution of a MIP by working on HiGHS's presolved form of it, which `find` is given. Undefined if there is
 * none.
 */
export function onPresolved(
  model: Model,
  find: (presolved: Model) => Float64Array | undefined,
): Float64Array | undefined {
  if (currentAttempt() > 0) return find(model);
  const native = passModel(model);
  try {
    watched(model.rows.values.length + model.cost.length, Infinity, () => native.presolve());
    const restore = (colValue?: Float64Array): Float64Array | undefined =>
      colValue && native.raw.postsolve({ colValue }).status >= 0 ? native.getSolution().colValue : undefined;
    // Presolve has either solved the model or found it infeasible, and then postsolve fails.
    if (native.getPresolvedDimensions().numCols === 0) return restore(new Float64Array());
    const { offset, colCost, colLower, colUpper, integrality, rowLower, rowUpper, matrix } =
      native.getPresolvedLp('csc');
    const { integer } = highs().constants.variableType;
    const colValue = find({
      offset,
      cost: colCost,
      lower: colLower,
      upper: colUpper,
      integer: Uint8Array.from(colCost, (_, column) => Number(integrality[column] === integer)),
      rowLower,
      rowUpper,
      rows: transpose(matrix, rowLower.length),
      columnTags: {},
      rowTags: {},
    });
    return restore(colValue);
  } finally {
    native.dispose();
  }
}
