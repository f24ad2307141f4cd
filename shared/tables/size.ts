import { type Fault, InputError } from '../support/errors.ts';
import { limits } from '../support/limits.ts';
import { formatAmount } from '../support/words.ts';
import { type Data, rowsOf, type Schema } from './schema.ts';

/**
 * Kinds hold a table whose key refers to other tables as a matrix, and plan each named thing in each period. A few
 * rows can therefore stand for more cells than fit in memory.
 */
export function sizeFaults({ tables }: Schema, data: Data): Fault[] {
  const countOf = (name: string): number => (typeof data[name] === 'number' ? data[name] : rowsOf(data, name).length);
  const faults = Object.entries(tables).flatMap(([table, { key = [], columns, sparse }]): Fault[] => {
    const axes = key.length === 1 ? [table, 'periods'] : key.flatMap((column) => columns[column].refers ?? []);
    const cells = axes.reduce((product, axis) => product * countOf(axis), 1);
    if (sparse || cells <= limits.cells) return [];
    const shape = axes.map((axis) => `${formatAmount(countOf(axis))} ${axis}`).join(' by ');
    return [{ table, message: `${shape} make more than ${formatAmount(limits.cells)} cells; split the instance` }];
  });
  return faults.slice(0, 1);
}

/** For an instance that can be read, but not solved: each thing takes at least two columns in each period. */
export function checkFitsModel({ tables }: Schema, data: Data): void {
  const { periods } = data;
  if (typeof periods !== 'number') return;
  for (const [table, { key = [] }] of Object.entries(tables)) {
    const count = key.length === 1 ? rowsOf(data, table).length : 0;
    if (2 * count * periods <= limits.modelLines) continue;
    const shape = `${formatAmount(count)} ${table} by ${formatAmount(periods)} periods`;
    const message = `${shape} need a model of more than ${formatAmount(limits.modelLines)} columns; split the instance`;
    throw new InputError([{ table, message }]);
  }
}
