import { integerColumns, type Model, type TagTable, untagged } from '../../../../model/model.ts';
import { indexTags, periodsAmong } from './names.ts';
import type { Structure } from './score.ts';

/** The tags that windows go by: periods (given, or read from the names), blocks, and the indices in the names. */
export function windowTags(model: Model, periods: Int32Array, { blockOfColumn }: Structure): TagTable {
  const indices = indexTags(model.columnNames ?? []);
  const given = Int32Array.from(model.integer, (_, column) => (periods[column] ?? 0) - 1);
  const period = given.some((value) => value !== untagged) ? given : periodsAmong(model, Object.values(indices));
  const integers = integerColumns(model);
  const tags: TagTable = period ? { period } : {};
  for (const [name, tag] of Object.entries({ block: blockOfColumn, ...indices })) {
    // Untagged integers are free in every neighbourhood, so a tag must cover most of them.
    const covers = integers.filter((column) => tag[column] !== untagged).length >= 0.5 * integers.length;
    if (covers && integers.some((column) => tag[column] !== tag[integers[0]])) tags[name] = tag;
  }
  return tags;
}
