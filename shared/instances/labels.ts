import type { Labels } from '../model/names.ts';
import type { Kind } from '../planning/kind.ts';
import { rowsOf } from '../tables/schema.ts';
import type { Instance } from './instance.ts';

/** Tags whose values have numbers and no names. */
export const countedTags = ['period', 'scenario'];

/** A tag takes its names from the table whose rows go by a column of that name. */
export function labelsOf(kind: Kind, instance: Instance, tags: string[]): Labels {
  const tables = Object.entries(kind.instance.tables);
  return Object.fromEntries(
    tags.flatMap((tag) => {
      const table = tables.find(
        ([, { key, columns }]) => (key?.length === 1 && key[0] === tag) || columns[tag]?.numbered,
      )?.[0];
      return table && !countedTags.includes(tag) ? [[tag, rowsOf(instance, table).map((row) => String(row[tag]))]] : [];
    }),
  );
}
