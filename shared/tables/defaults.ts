import { type Data, type Fields, type Row, rowsOf, type Schema } from './schema.ts';

/** Data that was checked by an earlier version, with the tables and defaults that its schema has gained since. */
export function withLaterEntries<D extends Data>({ scalars, tables }: Schema, data: D): D {
  const completed = Object.entries(tables).map(([name, { columns }]) => {
    const rows = rowsOf(data, name);
    // Checking fills a default in every row, so the first tells which the data lacks.
    const lacking = rows.length > 0 ? defaultsFor(columns, rows[0]) : {};
    return [name, Object.keys(lacking).length > 0 ? rows.map((row) => ({ ...lacking, ...row })) : rows];
  });
  return { ...data, ...defaultsFor(scalars, data), ...Object.fromEntries(completed) };
}

function defaultsFor(fields: Fields, given: object): Row {
  const defaults = Object.entries(fields)
    .filter(([name, { optional }]) => optional && !(name in given))
    .map(([name, { schema }]) => [name, schema.safeParse(undefined).data]);
  return Object.fromEntries(defaults.filter(([, value]) => value !== undefined));
}
