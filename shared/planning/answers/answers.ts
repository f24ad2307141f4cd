import type { Plan } from '../../methods/problem.ts';
import { formatAmount } from '../../support/words.ts';
import type { Data, Row } from '../../tables/schema.ts';
import { withoutNoise } from '../checks.ts';
import type { Kind } from '../kind.ts';
import type { Picture } from '../pictures/picture.ts';
import type { Answers, AnswerTable } from './answer-table.ts';

/** They are stored with the result, which must stay small enough to send. */
const mostRows = 100_000;

/** The tables behind the kind's pictures, and its own. Pass `pictures` if they have been made already. */
export function answersOf(
  kind: Kind,
  data: Data,
  plan: Plan,
  pictures: Picture[] = kind.pictures?.(data, plan) ?? [],
): Answers {
  const all: Answers = Object.assign({}, ...pictures.map(({ tables }) => tables), kind.answers?.(data, plan));
  return Object.fromEntries(Object.entries(all).map(([name, table]) => [name, readable(table)]));
}

function readable({ title, about, columns, rows }: AnswerTable): AnswerTable {
  const cell = (value: Row[string]): Row[string] => (typeof value === 'number' ? withoutNoise(value) : value);
  const cut = ` These are the first ${formatAmount(mostRows)} of ${formatAmount(rows.length)} rows.`;
  const kept = rows
    .slice(0, mostRows)
    .map((row) =>
      Object.fromEntries(columns.flatMap((name) => (row[name] === undefined ? [] : [[name, cell(row[name])]]))),
    );
  return { title, about: rows.length > mostRows ? about + cut : about, columns, rows: kept };
}
