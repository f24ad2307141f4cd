import type { Model } from '../../../../model/model.ts';
import { groupBy, range } from '../../../../support/arrays.ts';
import { stemOf } from './names.ts';

/** Rows that probably play the same part in the model. */
export interface RowClass {
  label: string;
  rows: number[];
}

/** Whether a row only counts variables, as those of set partitioning, packing and covering do. */
export function isCounting({ rows }: Model, row: number): boolean {
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
    if (rows.values[entry] !== rows.values[rows.starts[row]]) return false;
  }
  return true;
}

function lengthOf({ rows }: Model, row: number): number {
  return rows.starts[row + 1] - rows.starts[row];
}

function typeOf(model: Model, row: number): string {
  const { rows, integer, rowLower, rowUpper } = model;
  let integers = 0;
  for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) integers += integer[rows.indices[entry]];
  const length = lengthOf(model, row);
  const relation = rowLower[row] === rowUpper[row] ? 'equations' : 'inequalities';
  if (isCounting(model, row)) return `counting ${relation}`;
  if (length === 2) return `two-variable ${relation}`;
  return `${integers === length ? 'integer' : integers === 0 ? 'continuous' : 'mixed'} ${relation}`;
}

/** Every subset of a classification is tried as the master, so its smallest classes are merged beyond this many. */
const mostClasses = 7;

/** Three ways to sort the rows into classes: by name, by type and by length. */
export function classifyRows(model: Model): RowClass[][] {
  const rows = range(model.rowLower.length);
  const classify = (labelOf: (row: number) => string): RowClass[] => {
    const classes = Array.from(groupBy(rows, labelOf), ([label, members]) => ({ label, rows: members }));
    if (classes.length <= mostClasses) return classes;
    classes.sort((first, second) => second.rows.length - first.rows.length);
    const rest = classes.splice(mostClasses - 1).flatMap((small) => small.rows);
    return [...classes, { label: 'rarer rows', rows: rest }];
  };
  return [
    classify((row) => `rows named ${stemOf(model.rowNames?.[row] ?? '')}`),
    classify((row) => typeOf(model, row)),
    classify((row) => `rows of ${lengthOf(model, row)} variables`),
  ];
}

/** For each doubling of length, the rows that are at least that long. */
export function longestRows(model: Model): RowClass[] {
  return range(16)
    .map((power) => 4 << power)
    .map((least) => ({
      label: `rows of ${least} variables or more`,
      rows: range(model.rowLower.length).filter((row) => lengthOf(model, row) >= least),
    }))
    .filter(({ rows }, at, all) => rows.length > (all[at + 1]?.rows.length ?? 0));
}
