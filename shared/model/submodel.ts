import type { Model, TagTable } from './model.ts';

/**
 * The model on the given columns and rows, in that order. Every other column is held at its value in `held`
 * (zero by default), which moves into the row bounds and the offset.
 */
export function submodel(
  model: Model,
  columns: readonly number[],
  rows: readonly number[],
  held: Float64Array = new Float64Array(model.cost.length),
): Model {
  const position = new Int32Array(model.cost.length).fill(-1);
  columns.forEach((column, index) => {
    position[column] = index;
  });
  let offset = model.offset;
  for (let column = 0; column < position.length; column++) {
    if (position[column] < 0) offset += model.cost[column] * held[column];
  }

  const starts = [0];
  const indices: number[] = [];
  const values: number[] = [];
  const rowLower = select(model.rowLower, rows);
  const rowUpper = select(model.rowUpper, rows);
  rows.forEach((row, index) => {
    let heldActivity = 0;
    for (let entry = model.rows.starts[row]; entry < model.rows.starts[row + 1]; entry++) {
      const column = model.rows.indices[entry];
      if (position[column] < 0) heldActivity += model.rows.values[entry] * held[column];
      else {
        indices.push(position[column]);
        values.push(model.rows.values[entry]);
      }
    }
    starts.push(indices.length);
    rowLower[index] -= heldActivity;
    rowUpper[index] -= heldActivity;
  });

  return {
    offset,
    cost: select(model.cost, columns),
    lower: select(model.lower, columns),
    upper: select(model.upper, columns),
    integer: new Uint8Array(select(model.integer, columns)),
    rowLower,
    rowUpper,
    rows: { starts: new Int32Array(starts), indices: new Int32Array(indices), values: new Float64Array(values) },
    columnTags: selectTags(model.columnTags, columns),
    rowTags: selectTags(model.rowTags, rows),
  };
}

function select(values: ArrayLike<number>, indices: readonly number[]): Float64Array {
  return new Float64Array(indices.map((index) => values[index]));
}

function selectTags(tags: TagTable, indices: readonly number[]): TagTable {
  return Object.fromEntries(
    Object.entries(tags).map(([tag, values]) => [tag, new Int32Array(select(values, indices))]),
  );
}
