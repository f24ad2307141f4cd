import type { AnswerTable } from '../planning/answers/answer-table.ts';
import { withoutNoiseIn } from '../planning/answers/answers.ts';
import { formatAmount } from '../support/words.ts';
import type { Row } from '../tables/schema.ts';
import { type Html, html, section } from './page.ts';

/** A table by product must be whole, or choosing a product would show only some of its rows. */
const mostRows = { byProduct: 12_000, other: 1000 };
const mostRowsOpen = 60;

/** The columns that hold the names of the charts' layers. */
const subjects = ['product', 'article', 'order'];

/** A length such as 23 5/8 keeps all its digits, since it is cut to. */
function textOf(cell: Row[string]): string {
  if (typeof cell !== 'number') return String(cell ?? '');
  const isExact = Number.isInteger(cell * 64) || (Math.abs(cell) < 100 && cell === Number(cell.toFixed(3)));
  return isExact ? cell.toLocaleString('en-US', { maximumFractionDigits: 6 }) : formatAmount(cell);
}

/** A table that the page's script can sort and filter. */
export function tableSection({ title, about, columns, rows }: AnswerTable): Html {
  if (rows.length === 0) return section(title, about, undefined);
  const subject = columns.findIndex((column) => subjects.includes(column));
  const shown = withoutNoiseIn(columns, rows.slice(0, subject < 0 ? mostRows.other : mostRows.byProduct));
  const classes = columns.map(
    (column) => shown.some((row) => typeof row[column] === 'number') && html` class="figure"`,
  );
  const all = `${formatAmount(rows.length)} ${rows.length === 1 ? 'row' : 'rows'}`;
  const count =
    shown.length < rows.length ? `The first ${formatAmount(shown.length)} of ${all}; the workbook has all` : all;
  const head = columns.map((name, column) => html`<th${classes[column]}><button type="button">${name}</button></th>`);
  const body = shown.map(
    (row) => html`<tr>${columns.map((name, column) => html`<td${classes[column]}>${textOf(row[name])}</td>`)}</tr>\n`,
  );
  const lastFigure = columns.findLast((_, column) => classes[column]);
  const example = lastFigure && ` by words, or ${lastFigure} > 0`;
  const filter =
    shown.length > 5 && html`<input type="search" placeholder="Filter${example}" aria-label="Filter ${title}">`;
  return section(
    title,
    about,
    html`<details data-table data-subject="${subject}"${rows.length <= mostRowsOpen && html` open`}><summary>${count}</summary>
<p class="tools">${filter}<output></output></p>
<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div></details>`,
  );
}
