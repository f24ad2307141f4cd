import type { Kind } from '../planning/kind.ts';
import type { Field } from '../tables/fields.ts';
import { type Row, type Schema, type Table, valueColumns } from '../tables/schema.ts';
import { type Cell, guideSheet, type Sheet, settingsSheet, tableSheets } from '../tables/sheet.ts';
import type { Instance } from './instance.ts';

/** An instance as sheets: its settings, then its tables. */
export function instanceSheets({ instance: schema, summary }: Kind, instance: Instance): Sheet[] {
  const rows: Cell[][] = [
    ['name', 'value', 'about'],
    ['kind', instance.kind, `The kind of problem: ${summary}`],
    ['formatVersion', instance.formatVersion, 'The version of this layout; leave it as it is'],
    ...Object.entries(schema.scalars).map(([name, { about }]) => [name, instance[name] as Row[string], about]),
  ];
  return [{ name: settingsSheet, rows }, ...tableSheets(schema, instance)];
}

/** The same, with a guide in front and each column explained above its heading. */
export function templateSheets(kind: Kind, example: Instance): Sheet[] {
  const schema = kind.instance;
  const explained = instanceSheets(kind, example).map((sheet) => {
    const table: Table | undefined = schema.tables[sheet.name];
    const columns = table && Object.values(table.columns);
    return { ...sheet, explanations: columns?.map((field) => field.about + (field.optional ? ' (optional)' : '')) };
  });
  return [guideTo(schema), ...explained];
}

function guideTo(schema: Schema): Sheet {
  const describe = ([name, field]: [string, Field]): Cell[] => [
    '',
    name,
    field.about,
    contentOf(field),
    ifEmpty(field),
  ];
  const rows: Cell[][] = [
    ['sheet', 'column', 'meaning', 'holds', 'if left empty'],
    ['', '', 'Replace the example in the other sheets with your own data, then run: lotfan validate FILE.xlsx'],
    [settingsSheet, '', 'One name and its value in each row'],
    ...Object.entries(schema.scalars).map(describe),
    ...Object.entries(schema.tables).flatMap(([name, table]) => [
      [name, '', table.about + gridHint(name, table), '', table.optional ? 'no rows' : 'needed'],
      ...Object.entries(table.columns).map(describe),
    ]),
  ];
  return { name: guideSheet, rows, isProse: true };
}

function contentOf({ type, refers, choices }: Field): string {
  if (refers) return type === 'name' ? `a name from sheet ${refers}` : `a whole number from 1 to ${refers}`;
  return {
    name: 'a name',
    number: 'a number',
    integer: 'a whole number',
    flag: 'yes or no',
    date: 'a date',
    when: 'a period from 1, or a date',
    time: 'a time of day',
    choice: `one of ${choices?.join(', ')}`,
  }[type];
}

function ifEmpty({ optional, numbered, schema }: Field): string {
  if (numbered) return 'its number';
  return optional ? String(schema.parse(undefined) ?? 'none') : 'needed';
}

function gridHint(name: string, table: Table): string {
  const [key, values] = [table.key ?? [], valueColumns(table)];
  if (key.length < 2 || values.length === 0) return '';
  const sheets = values.length > 1 ? `, in the sheets ${values.map((value) => `"${name} ${value}"`).join(', ')}` : '';
  return `. May also be a grid, with ${key.slice(0, -1).join(' and ')} down the side and "${key.at(-1)}" along the top${sheets}`;
}
