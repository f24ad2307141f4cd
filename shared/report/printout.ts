import type { Result } from '../jobs/record.ts';
import type { Kind } from '../planning/kind.ts';
import { groupBy } from '../support/arrays.ts';
import type { Row } from '../tables/schema.ts';
import { type Html, heading, html, page } from './page.ts';

const style = html`<style>
body { background: none; }
main { max-width: 800px; }
table { margin-top: 16px; font-size: 15px; }
tbody { break-inside: avoid; }
th, td { position: static; padding-inline: 6px; }
tbody th { border-top: 2px solid; color: inherit; }
tbody th span { display: inline-block; margin-right: 1.2em; font-weight: 400; }
</style>`;

/** "stock width" for stockWidth. */
export function spaced(column: string): string {
  return column.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** The kind's pages for the shop floor, by file name: every row, with numbers unrounded, and a box to tick. */
export function printouts(kind: Kind, { answers, job }: Result, name?: string): Record<string, string> {
  const pages = Object.entries(kind.printouts ?? {}).map(([table, grouping]) => {
    // Without a plan it is written empty, so that an earlier run's cannot pass for this one's.
    const {
      title = 'Nothing to print',
      about = 'The result has no such table.',
      columns = [],
      rows = [],
    } = answers?.[table] ?? {};
    const [heads, rest] = [true, false].map((isHead) =>
      columns.filter((column) => grouping.includes(column) === isHead),
    );
    const align = (column: string): string => (typeof rows[0][column] === 'number' ? 'figure' : '');
    const caption = (row: Row): Html[] =>
      heads.map((column) => html`<span>${spaced(column)} <b>${String(row[column] ?? '')}</b></span> `);
    const groups = [...groupBy(rows, (row) => JSON.stringify(heads.map((column) => row[column]))).values()].map(
      (group) => html`<tbody><tr><th colspan="${rest.length + 1}">${caption(group[0])}</th></tr>
${group.map((row) => html`<tr>${rest.map((column) => html`<td class="${align(column)}">${String(row[column] ?? '')}</td>`)}<td class="figure">☐</td></tr>\n`)}</tbody>`,
    );
    const body =
      rows.length > 0 &&
      html`<table><thead><tr>${rest.map((column) => html`<th class="${align(column)}">${spaced(column)}</th>`)}<th class="figure">done</th></tr></thead>${groups}</table>`;
    return [`${table}.html`, page(title, [style, heading(name ?? `Job ${job}`, title, about), body])];
  });
  return Object.fromEntries(pages);
}
