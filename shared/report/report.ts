import { type Instance, problemOf } from '../instances/instance.ts';
import type { ProgressEvent, Result } from '../jobs/record.ts';
import type { TimedRound } from '../jobs/timeline.ts';
import type { AnswerTable } from '../planning/answers/answer-table.ts';
import { answersOf } from '../planning/answers/answers.ts';
import type { Kind } from '../planning/kind.ts';
import { formatAmount } from '../support/words.ts';
import type { Row, Table } from '../tables/schema.ts';
import { pictureSection } from './charts.ts';
import { fillColours } from './colours.ts';
import { type Content, type Html, heading, html, page, section, table, tiles } from './page.ts';
import { formatGap, formatNumber, reasonsOf, stopReasons, workOf } from './progress.ts';
import { breakdownPicture, convergencePicture, timelinePicture } from './solve-pictures.ts';

export interface ReportData {
  /** The job's name, usually that of its file. */
  name: string;
  kind: Kind;
  instance: Instance;
  result: Result;
  events: ProgressEvent[];
  timeline?: TimedRound[];
}

const mostRowsShown = 1000;

const verdicts: Record<Result['status'], { label: string; tone?: 'good' | 'bad'; lead: string }> = {
  optimal: { label: 'Optimal', tone: 'good', lead: 'This plan keeps every rule, and is proven to be the best.' },
  feasible: {
    label: 'Feasible',
    lead: 'This plan keeps every rule. It is the best that was found, but is not proven to be the best there is.',
  },
  infeasible: { label: 'Infeasible', tone: 'bad', lead: 'It is proven that no plan can keep every rule.' },
  unbounded: { label: 'Unbounded', tone: 'bad', lead: 'Plans get better without end, so a limit must be missing.' },
  'no-solution': { label: 'No plan found', tone: 'bad', lead: 'No plan was found, though there may be one.' },
};

/** A job's report as one self-contained page. */
export function renderReport({ name, kind, instance, result, events, timeline = [] }: ReportData): string {
  const measure = problemOf(kind, instance, result.settings).maximise ? 'Value' : 'Cost';
  const { label, tone, lead } = verdicts[result.status];
  const { plan } = result;
  const colours = fillColours();
  const ofPlan = plan ? (kind.pictures?.(instance, plan) ?? []) : [];
  const ofSolve = [
    breakdownPicture(result, measure),
    convergencePicture(events, result, measure),
    timelinePicture(timeline),
  ];
  const figures = [
    { label: 'Status', value: label, tone },
    { label: `${measure} of the plan`, value: formatNumber(result.objective) },
    { label: 'Proven bound', value: formatNumber(result.bound) },
    { label: 'Gap', value: formatGap(result.gap) },
    { label: 'Solving time', value: `${result.seconds.toFixed(1)} s` },
  ];
  return page(`${name}: Lotfan report`, [
    heading(`Lotfan · ${kind.name}`, name, lead),
    tiles(figures.filter(({ value }) => value !== '-')),
    reasonsSection(reasonsOf(result)),
    ofPlan.map((picture) => pictureSection(picture, colours)),
    plan && Object.values(answersOf(kind, instance, plan, ofPlan)).map(tableSection),
    ofSolve.map((picture) => picture && pictureSection(picture)),
    plan && Object.entries(kind.plan.tables).map(([title, shape]) => planSection(title, shape, plan[title] ?? [])),
    solveSection(result),
  ]);
}

function reasonsSection(reasons: string[]): Content {
  const lead = reasons[0]?.endsWith(':') ? reasons[0] : undefined;
  const items = reasons.slice(lead ? 1 : 0).map((reason) => html`<li>${reason}</li>`);
  return items.length > 0 && section('Why there is no plan', lead, html`<ul>${items}</ul>`);
}

function planSection(name: string, { about, columns }: Table, rows: Row[]): Html {
  return tableSection({ title: `The plan: ${name}`, about: `${about}.`, columns: Object.keys(columns), rows });
}

export function tableSection({ title, about, columns: header, rows }: AnswerTable): Html {
  const shown = rows.slice(0, mostRowsShown);
  const text = (cell: Row[string]): string => (typeof cell === 'number' ? formatAmount(cell) : String(cell ?? ''));
  const cells = shown.map((row) => header.map((column) => text(row[column])));
  const isFigure = (column: number): boolean => shown.some((row) => typeof row[header[column]] === 'number');
  const count =
    shown.length < rows.length
      ? `The first ${formatAmount(shown.length)} of ${formatAmount(rows.length)}`
      : formatAmount(rows.length);
  return section(
    title,
    about,
    html`<details${rows.length <= 15 && html` open`}><summary>${count} ${rows.length === 1 ? 'row' : 'rows'}</summary>${table(header, cells, isFigure)}</details>`,
  );
}

function solveSection(result: Result): Html {
  const settings = Object.entries(result.settings).map(([name, value]) => `, ${name}=${value}`);
  const { dollars } = result.usage;
  const facts = [
    ['Method', result.method + settings.join('')],
    ['Stopped because', stopReasons[result.stopReason]],
    ['Work', workOf(result)],
    ...(dollars > 0 ? [['Cloud cost', `about $${formatAmount(dollars)} at list prices`]] : []),
    ...result.notes.map((note) => ['Note', note]),
    ['Job', result.job],
  ];
  return section(
    'About this solve',
    undefined,
    html`<dl class="facts">${facts.map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`,
  );
}
