import { range } from '../support/arrays.ts';
import { type Field, field, optional } from '../tables/fields.ts';
import { indexBy, type Row } from '../tables/schema.ts';

type Optional<Columns> = { [Name in keyof Columns]: Field<number | undefined> };

/** A table of the periods in which some of an item's costs or times differ from its usual ones. */
export function exceptionsTable<const Key extends string, Columns extends Record<string, Field<number>>>(
  key: Key,
  table: string,
  columns: Columns,
): {
  about: string;
  key: [Key, 'period'];
  optional: true;
  columns: Record<Key, Field<string>> & { period: Field<number> } & Optional<Columns>;
} {
  // An empty cell means the item's usual value, not the column's default.
  const amounts = Object.entries(columns).map(([name, { about }]) => [name, optional(field.amount(about))]);
  return {
    about: `Periods in which a row of ${table} differs; what is left empty stays as usual`,
    key: [key, 'period'],
    optional: true,
    columns: {
      [key]: field.nameIn(table, `The ${key}`),
      period: field.period('The period, from 1'),
      ...Object.fromEntries(amounts),
    },
  };
}

/** By item and period from 0: its row, with the exceptions of that period. */
export function rowsByPeriod<Key extends string, Item extends Record<Key, string>>(
  items: readonly Item[],
  key: Key,
  exceptions: readonly (Record<Key, string> & Row & { period: number })[],
  periods: number,
): Item[][] {
  const rows = items.map((item) => range(periods).map(() => item));
  const positionOf = indexBy(items, key);
  for (const { period, ...own } of exceptions) {
    const position = positionOf((own as Record<Key, string>)[key] as Item[Key]);
    const given = Object.entries(own).filter(([, value]) => value !== undefined);
    rows[position][period - 1] = { ...items[position], ...Object.fromEntries(given) };
  }
  return rows;
}

/** Each item with the least or the greatest of each of its numbers over the periods. The least give a relaxation. */
export function extremeRows<Item extends Row>(rows: Item[][], pick: (...values: number[]) => number): Item[] {
  return rows.map((own) =>
    own.reduce((extreme, row) => {
      if (row === extreme) return extreme;
      const entries = Object.entries(extreme).map(([name, value]) => [
        name,
        typeof value === 'number' ? pick(value, Number(row[name] ?? value)) : value,
      ]);
      return Object.fromEntries(entries);
    }),
  );
}
