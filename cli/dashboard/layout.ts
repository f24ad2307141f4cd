import { raw } from 'hono/html';
import type { Job } from '../../shared/jobs/record.ts';
import { type Content, type Html, heading, html, scriptTag } from '../../shared/report/page.ts';
import { accent, style as reportStyle } from '../../shared/report/style.ts';
import { style } from './style.ts';
import { withoutFlags } from './wording.ts';

export interface View {
  title: string;
  tab?: 'Jobs' | 'Benchmarks';
  body: Content;
  /** Between refreshes of its live parts. A view without it no longer changes. */
  refreshSeconds?: number;
}

const tabs = { Jobs: '/', Benchmarks: '/dashboard/benchmarks' };

export const icon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="7" fill="${accent}"/><path d="M7 16 25 8M7 16h18M7 16l18 8" stroke="#fff" stroke-width="3" stroke-linecap="round"/></svg>`;

export function framed({ title, tab, body, refreshSeconds }: View, place: string): string {
  const links = Object.entries(tabs).map(
    ([name, path]) => html`<a href="${path}"${name === tab && html` aria-current="page"`}>${name}</a>`,
  );
  return String(html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Lotfan</title>
<link rel="icon" href="/dashboard/icon.svg">
<style>${raw(reportStyle + style)}</style>${scriptTag}
<script type="module" src="/dashboard/script.js"></script>
</head>
<body data-refresh="${refreshSeconds}">
<nav><div><a class="brand" href="/"><img src="/dashboard/icon.svg" alt="">Lotfan</a>${links}<span>Solving on ${place}</span></div></nav>
<p id="offline" role="status" hidden>The server does not answer. Trying again…</p>
<main>${body}</main>
</body>
</html>
`);
}

/** A part of the page that the script replaces when it changes. */
export function live(id: string, body: Content): Html {
  return html`<div id="${id}" data-live>${body}</div>`;
}

export function badge(state: string, label = state): Html {
  return html`<span class="badge ${state}">${label}</span>`;
}

/** A job that has finished goes by what it found, so that none without a plan looks like a success. */
export function jobBadge({ state, status, cancelRequested }: Job): Html {
  if (cancelRequested) return badge('stopping');
  if (state !== 'finished') return badge(state);
  return badge(status, status === 'no-solution' ? 'no plan' : status);
}

/** A button that calls the API. */
export function action(
  label: string,
  method: string,
  path: string,
  extras: { body?: object; confirm?: string } = {},
): Html {
  return html`<button type="button" data-method="${method}" data-path="${path}" data-body="${JSON.stringify(extras.body ?? {})}" data-confirm="${extras.confirm}">${label}</button>`;
}

export function toolbar(state: Content, actions: Content): Html {
  return html`${live('toolbar', html`<div class="toolbar">${state}<div class="actions">${actions}</div></div>`)}${messageBox}`;
}

/** Where the script says why a request was refused. */
export const messageBox = html`<p id="message" class="alert" role="alert" hidden></p>`;

export function progressBar(done: number, all: number, label: string): Html {
  return html`<div class="progress"><progress value="${Math.min(done, all)}" max="${all}" aria-label="Progress"></progress><span>${label}</span></div>`;
}

export function moment(iso: string): string {
  return new Date(iso).toLocaleString('en-GB', { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' });
}

/** The content of a report, whose renderer has escaped all that came from users. */
export function contentOf(page: string): Html {
  return raw(page.slice(page.indexOf('<main>') + '<main>'.length, page.lastIndexOf('</main>')));
}

export function alert(message: string): Html {
  return html`<p class="alert">${withoutFlags(message)}</p>`;
}

export function errorView(message: string, title = 'This page cannot be shown'): View {
  return { title, body: [heading('Lotfan', title, html`<a href="/">Back to the jobs</a>`), alert(message)] };
}
