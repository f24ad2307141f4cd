import { raw, html as template } from 'hono/html';
import type { HtmlEscapedString } from 'hono/utils/html';
import { script, scriptSource } from './script.ts';
import { style } from './style.ts';

export type Html = HtmlEscapedString;
export type Content = Html | string | number | false | null | undefined | readonly Content[];

/** Markup in which every value is escaped, unless it is `Html` itself. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  // Only a promise among the values would make the result one.
  return template(strings, ...values) as Html;
}

export const scriptTag = raw(`<script>${script}</script>`);

/** A page in one file. Its policy forbids every request, and every script but our own. */
export function page(title: string, content: Content): string {
  const body = html`${content}`;
  const isScripted = /<(details data-table|select data-choice)/.test(String(body));
  return String(html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${isScripted && raw(`; script-src ${scriptSource}`)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${raw(style)}</style>${isScripted && scriptTag}
</head>
<body><main>${body}</main></body>
</html>
`);
}

export function heading(kicker: string, title: string, lead?: Content): Html {
  return html`<header><p class="kicker">${kicker}</p><h1>${title}</h1><p class="lead">${lead}</p></header>`;
}

export function section(title: string, about: Content, body: Content): Html {
  return html`<section><h2>${title}</h2>${about && html`<p class="about">${about}</p>`}${body}</section>\n`;
}

/** The headline figures, side by side. */
export function tiles(figures: { label: string; value: string; tone?: 'good' | 'bad' }[]): Html {
  return html`<dl class="tiles">${figures.map(
    ({ label, value, tone }) => html`<div class="${tone}"><dt>${label}</dt><dd>${value}</dd></div>`,
  )}</dl>`;
}

/** Columns that hold only figures are set to the right, unless `isFigure` says which do. */
export function table(
  header: string[],
  rows: Content[][],
  isFigure = (column: number): boolean => rows.every((row) => /^[-+$\d.,% /]*s?$/.test(String(row[column] ?? ''))),
): Html {
  const classes = header.map((_, column) => isFigure(column) && html` class="figure"`);
  return html`<div class="scroll"><table>
<thead><tr>${header.map((name, column) => html`<th${classes[column]}>${name}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell, column) => html`<td${classes[column]}>${cell}</td>`)}</tr>\n`)}</tbody>
</table></div>`;
}
