import { type Instance, problemOf } from '../instances/instance.ts';
import type { ProgressEvent, Result } from '../jobs/record.ts';
import type { TimedRound } from '../jobs/timeline.ts';
import { answersOf } from '../planning/answers/answers.ts';
import type { Kind } from '../planning/kind.ts';
import type { Picture } from '../planning/pictures/picture.ts';
import { formatAmount } from '../support/words.ts';
import type { Row, Table } from '../tables/schema.ts';
import { namesIn, pictureSection } from './charts.ts';
import { fillColours } from './colours.ts';
import { type Content, type Html, heading, html, page, section, tiles } from './page.ts';
import { formatGap, formatNumber, reasonsOf, stopReasons, workOf } from './progress.ts';
import { breakdownPicture, convergencePicture, timelinePicture } from './solve-pictures.ts';
import { tableSection } from './table-section.ts';

export interface ReportData {
  /** The job's name, usually that of its file. */
  name: string;
  kind: Kind;
  instance: Instance;
  result: Result;
  events: ProgressEvent[];
  timeline?: TimedRound[];
}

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
    notesSection(result.notes),
    tiles(figures.filter(({ value }) => value !== '-')),
    reasonsSection(reasonsOf(result)),
    chooser(ofPlan),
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

export function notesSection(notes: string[]): Content {
  const items = notes.map((note) => html`<li>${note}</li>`);
  return items.length > 0 && html`<section class="notes"><h2>Notes</h2><ul>${items}</ul></section>\n`;
}

function chooser(pictures: Picture[]): Content {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const options = [...new Set(pictures.flatMap(namesIn))]
    .sort(compare)
    .map((name) => html`<option value="${name}">${name}</option>`);
  return (
    options.length > 1 &&
    html`<label class="chooser">Show <select data-choice autocomplete="off"><option value="">all</option>${options}</select></label>`
  );
}

function planSection(name: string, { about, columns }: Table, rows: Row[]): Content {
  return (
    rows.length > 0 &&
    tableSection({ title: `The plan: ${name}`, about: `${about}.`, columns: Object.keys(columns), rows })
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
    ['Job', result.job],
  ];
  return section(
    'About this solve',
    undefined,
    html`<dl class="facts">${facts.map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`,
  );
}
