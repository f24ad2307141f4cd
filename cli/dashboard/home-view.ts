import type { JobPage } from '../../shared/jobs/jobs.ts';
import { hasEnded, type Job } from '../../shared/jobs/record.ts';
import { type Content, type Html, heading, html, section, table } from '../../shared/report/page.ts';
import { formatGap, formatNumber } from '../../shared/report/progress.ts';
import { jobBadge, live, moment, type View } from './layout.ts';
import { type FormChoices, newJobForm } from './new-job-form.ts';

export function homeView(choices: FormChoices, page: JobPage, isLaterPage: boolean): View {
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
      newJobForm(choices),
      html`<form id="compare" action="/dashboard/comparison">${live('jobs', jobList(page, isLaterPage))}</form>`,
    ],
  };
}

function jobRow(job: Job): Content[] {
  const { id, name, kind, options, objective, gap, seconds, createdAt } = job;
  return [
    html`<span class="job"><input type="checkbox" name="jobs" value="${id}" aria-label="Compare ${name}"${!hasEnded(job) && html` disabled`}><a href="/dashboard/jobs/${id}">${name}</a></span>`,
    jobBadge(job),
    kind,
    options.method,
    formatNumber(objective),
    formatGap(gap),
    `${seconds.toFixed(1)} s`,
    moment(createdAt),
  ];
}

function jobList({ jobs, next }: JobPage, isLaterPage: boolean): Html {
  if (jobs.length === 0 && !isLaterPage) return section('Jobs', 'None yet. Pick an example to see one run.', undefined);
  const header = ['Name', 'State', 'Kind', 'Method', 'Objective', 'Gap', 'Time', 'Submitted'];
  return section('Jobs', undefined, [
    table(header, jobs.map(jobRow), (column) => column > 3),
    html`<div class="foot"><button>Compare</button><span id="compare-hint">Tick two or more jobs of one kind.</span>
${isLaterPage && html`<a href="/">Newest</a>`}${next && html`<a href="/?after=${encodeURIComponent(next)}">Older</a>`}</div>`,
  ]);
}
