import { type Model, untagged } from '../../../../model/model.ts';
import { minBy, range } from '../../../../support/arrays.ts';
import { DisjointSets } from '../../../../support/disjoint-sets.ts';
import { classifyRows, longestRows, type RowClass } from './row-classes.ts';
import { type Structure, scored } from './score.ts';

/** Detection stops after looking at this many coefficients, which takes a few tenths of a second. */
const mostWork = 1e7;

/**
 * Tries classes of rows as the master, takes the connected components of the rest as blocks, and keeps the best
 * score. It is deterministic, since every worker must find the same blocks.
 */
export function detectStructure(model: Model): Structure {
  const unions = classifyRows(model).flatMap((classes) =>
    range(2 ** classes.length - 1)
      .slice(1)
      .map((subset) => classes.filter((_, member) => (subset >> member) & 1)),
  );
  const masters = [[], ...unions, ...longestRows(model).map((longest) => [longest])]
    .sort((first, second) => first.length - second.length)
    .slice(0, Math.max(5, mostWork / (10 * model.rowLower.length + model.rows.indices.length)));
  const candidates = masters.map((classes) => scored(model, components(model, classes), describe(classes)));
  const best = minBy(candidates, ({ score }) => -score);
  return best?.score ? best : scored(model, new Int32Array(model.rowLower.length).fill(untagged), 'none');
}

function describe(master: RowClass[]): string {
  return master.length === 0
    ? 'connected components'
    : `the master holds ${master.map(({ label }) => label).join(' and ')}`;
}

/** The block of each row. In a model with integers, a component without any gains nothing and stays in the master. */
function components({ rows, integer, rowLower }: Model, master: RowClass[]): Int32Array {
  const blockOfRow = new Int32Array(rowLower.length);
  for (const { rows: linking } of master) for (const row of linking) blockOfRow[row] = untagged;
  const sets = new DisjointSets(integer.length);
  for (let row = 0; row < blockOfRow.length; row++) {
    const [start, end] = [rows.starts[row], rows.starts[row + 1]];
    if (start === end) blockOfRow[row] = untagged;
    if (blockOfRow[row] === untagged) continue;
    for (let entry = start + 1; entry < end; entry++) sets.join(rows.indices[start], rows.indices[entry]);
  }
  const isWanted = new Uint8Array(integer.length).fill(integer.includes(1) ? 0 : 1);
  for (let column = 0; column < integer.length; column++) if (integer[column]) isWanted[sets.find(column)] = 1;

  const numbers = new Int32Array(integer.length).fill(untagged);
  let blocks = 0;
  return blockOfRow.map((block, row) => {
    if (block === untagged) return untagged;
    const leader = sets.find(rows.indices[rows.starts[row]]);
    if (isWanted[leader] && numbers[leader] === untagged) numbers[leader] = blocks++;
    return numbers[leader];
  });
}
