import type { Plan } from '../../methods/problem.ts';
import { formatAmount } from '../../support/words.ts';
import type { Data, Row } from '../../tables/schema.ts';
import { largestOf, withoutNoise } from '../checks.ts';
import type { Kind } from '../kind.ts';
import type { Picture } from '../pictures/picture.ts';
import type { Answers, AnswerTable } from './answer-table.ts';

/** They are stored with the result, which must stay small enough to send. */
const mostRows = 100_000;

const foremost = ['late', 'balance', 'load'];

/** The tables behind the kind's pictures, and its own. Pass `pictures` if they have been made already. */
export function answersOf(
  kind: Kind,
  data: Data,
  plan: Plan,
  pictures: Picture[] = kind.pictures?.(data, plan) ?? [],
): Answers {
  const all: Answers = Object.assign({}, ...pictures.map(({ tables }) => tables), kind.answers?.(data, plan));
  const names = new Set([...foremost.filter((name) => name in all), ...Object.keys(all)]);
  return Object.fromEntries([...names].map((name) => [name, readable(all[name])]));
}

/** With only its columns' cells, and without rounding noise. */
export function withoutNoiseIn(columns: string[], rows: Row[]): Row[] {
  const scale = largestOf(rows.map((row) => largestOf(Object.values(row))));
  const tidied = (cell: Row[string]): Row[string] => (typeof cell === 'number' ? withoutNoise(cell, scale) : cell);
  return rows.map((row) =>
    Object.fromEntries(columns.flatMap((name) => (row[name] === undefined ? [] : [[name, tidied(row[name])]]))),
  );
}

function readable({ title, about, columns, rows }: AnswerTable): AnswerTable {
  const cut = ` These are the first ${formatAmount(mostRows)} of ${formatAmount(rows.length)} rows.`;
  return {
    title,
    about: rows.length > mostRows ? about + cut : about,
    columns,
    rows: withoutNoiseIn(columns, rows.slice(0, mostRows)),
  };
}
