import type { KindDescription } from '../../shared/instances/describe.ts';
import type { JobPage } from '../../shared/jobs/jobs.ts';
import { hasEnded, type Job } from '../../shared/jobs/record.ts';
import { type Content, type Html, heading, html, section, table } from '../../shared/report/page.ts';
import { formatGap, formatNumber } from '../../shared/report/progress.ts';
import { badge, live, messageBox, moment, type View } from './layout.ts';

export function homeView(kinds: KindDescription[], examples: string[], page: JobPage, isLaterPage: boolean): View {
  return {
    title: 'Jobs',
    tab: 'Jobs',
    refreshSeconds: page.jobs.every(hasEnded) ? 5 : 1,
    body: [
      heading(
        'Lot sizing, scheduling and cutting',
        'Solve a problem',
        'Every answer is a checked plan, with a proven bound on how good it is.',
      ),
      form(kinds, examples),
      live('jobs', jobList(page, isLaterPage)),
    ],
  };
}

function field(label: string, control: Html): Html {
  return html`<label class="field"><span>${label}</span>${control}</label>`;
}

function form(kinds: KindDescription[], examples: string[]): Html {
  const cards = kinds
    .filter(({ name }) => examples.includes(name))
    .map(
      ({ name, summary }) =>
        html`<label class="example"><input type="radio" name="example" value="${name}"><b>${name}</b><span>${summary}</span></label>`,
    );
  const kindChoices = kinds.map(({ name, methodDetails }) => {
    const methods = Object.fromEntries(methodDetails.map((method) => [method.name, method.summary]));
    return html`<option value="${name}" data-methods="${JSON.stringify(methods)}">${name}</option>`;
  });
  return html`<form id="new-job"><section>
<div class="sources">
<div><h2>Your file</h2><label id="drop"><input type="file" name="files" multiple>
<b id="chosen">Drop a file here, or browse</b><span>An Excel workbook, CSV tables, JSON, MPS, LP, SMPS or a benchmark's own format</span></label></div>
<div><h2>Or an example</h2><div class="examples">${cards}</div></div>
</div>
${messageBox}
<div class="settings">
${field('Kind', html`<select name="kind"><option value="" data-methods='{"auto":""}'>from the file</option>${kindChoices}</select>`)}
${field('Method', html`<select name="method"><option>auto</option></select>`)}
${field('Time limit in seconds', html`<input name="timeLimit" type="number" min="0.1" step="any" value="60" required>`)}
${field('Workers', html`<input name="workers" type="number" min="1" placeholder="automatic">`)}
<button class="primary">Solve</button>
</div>
<p id="method-summary" class="about"></p>
</section></form>`;
}

function jobRow(job: Job): Content[] {
  const { id, name, kind, options, state, status, objective, gap, seconds, createdAt } = job;
  return [
    html`<a href="/dashboard/jobs/${id}">${name}</a>`,
    kind,
    options.method,
    badge(state === 'finished' ? status : state),
    formatNumber(objective),
    formatGap(gap),
    `${seconds.toFixed(1)} s`,
    moment(createdAt),
  ];
}

function jobList({ jobs, next }: JobPage, isLaterPage: boolean): Html {
  if (jobs.length === 0 && !isLaterPage) return section('Jobs', 'None yet. Pick an example to see one run.', undefined);
  const header = ['Name', 'Kind', 'Method', 'State', 'Objective', 'Gap', 'Time', 'Submitted'];
  return section('Jobs', undefined, [
    table(header, jobs.map(jobRow), (column) => column > 3),
    (isLaterPage || next) &&
      html`<p class="actions">${isLaterPage && html`<a href="/">Newest</a>`}${next && html`<a href="/?after=${encodeURIComponent(next)}">Older</a>`}</p>`,
  ]);
}
