import { type Model, type TagTable, untagged } from './model.ts';

/** By tag, what each of its values is called. Any other tag counts from 1. */
export type Labels = Record<string, readonly string[]>;

/** These steer the windows, and say nothing of what a row is about. */
const silentTags = ['coarse', 'integralOnly'];
const mostStemsInRow = 3;
const longestLabel = 40;

/**
 * The model with a name of its own for each column and row, such as `make[Tea,Line_1,3]`. A row without a stem takes
 * those of its columns, and without tags those that they share.
 */
export function withNames(
  model: Model,
  labels: Labels = {},
): Model & Required<Pick<Model, 'columnNames' | 'rowNames'>> {
  const { stems, rows, columnTags, rowTags } = model;
  const stemOf = (column: number): string => stems?.columns[column] ?? 'x';
  const subscripts = (tags: TagTable, lines: ArrayLike<number>): string => {
    const parts = inOrder(Object.keys(tags)).flatMap((tag) => {
      const value = tags[tag][lines[0]] ?? untagged;
      if (value === untagged || Array.from(lines).some((line) => tags[tag][line] !== value)) return [];
      return labels[tag]?.[value]?.slice(0, longestLabel).replace(/[^\p{L}\p{N}_.]+/gu, '_') ?? value + 1;
    });
    return parts.length > 0 ? `[${parts}]` : '';
  };
  const rowName = (row: number): string => {
    const columns = rows.indices.subarray(rows.starts[row], rows.starts[row + 1]);
    const given = stems?.rows[row];
    const stem = given ?? `on_${[...new Set(Array.from(columns, stemOf))].slice(0, mostStemsInRow).join('_')}`;
    return stem + (subscripts(rowTags, [row]) || (given ? '' : subscripts(columnTags, columns)));
  };
  return {
    ...model,
    columnNames: distinct(
      Array.from(
        model.cost,
        (_, column) => model.columnNames?.[column] ?? stemOf(column) + subscripts(columnTags, [column]),
      ),
    ),
    rowNames: distinct(Array.from(model.rowLower, (_, row) => model.rowNames?.[row] ?? rowName(row))),
  };
}

/** What, then where, then when. */
function inOrder(tags: string[]): string[] {
  const place = (tag: string): number => (tag === 'product' ? 0 : tag === 'period' ? 2 : 1);
  return tags.filter((tag) => !silentTags.includes(tag)).sort((one, other) => place(one) - place(other));
}

/** A name that comes again gets ~2, ~3 and so on. */
export function distinct(names: string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}~${count}`)) count++;
    counts.set(name, count);
    return count === 1 ? name : `${name}~${count}`;
  });
}
