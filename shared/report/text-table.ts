import type { AnswerTable } from '../planning/answers/answer-table.ts';
import { formatAmount } from '../support/words.ts';
import type { Row } from '../tables/schema.ts';

/** A table for the terminal, cut to its first rows. */
export function textTable({ title, about, columns, rows }: AnswerTable, mostRows = 15): string {
  const shown = rows.slice(0, mostRows);
  // Names must not steer the terminal.
  const text = (cell: Row[string]): string =>
    typeof cell === 'number' ? formatAmount(cell) : String(cell ?? '').replace(/\p{Cc}+/gu, ' ');
  const filled = columns.filter((column) => shown.some((row) => row[column] !== undefined));
  const padded = filled.map((column) => {
    const cells = [column, ...shown.map((row) => row[column])].map(text);
    const width = Math.max(...cells.map(({ length }) => length));
    const isFigure = shown.some((row) => typeof row[column] === 'number');
    return cells.map((cell) => (isFigure ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = (padded[0] ?? []).map((_, line) => `  ${padded.map((cells) => cells[line]).join('  ')}`.trimEnd());
  const more = rows.length > mostRows ? [`  and ${formatAmount(rows.length - mostRows)} more`] : [];
  return [`${title}. ${text(about)}`, ...lines, ...more].join('\n');
}
