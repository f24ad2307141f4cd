import type { Progress } from '../../shared/jobs/jobs.ts';
import { hasEnded, type Job } from '../../shared/jobs/record.ts';
import { pictureSection } from '../../shared/report/charts.ts';
import { type Content, heading, html, section, table, tiles } from '../../shared/report/page.ts';
import { spaced } from '../../shared/report/printout.ts';
import { formatGap, formatNumber } from '../../shared/report/progress.ts';
import { notesSection } from '../../shared/report/report.ts';
import { convergencePicture } from '../../shared/report/solve-pictures.ts';
import { action, alert, contentOf, jobBadge, live, progressBar, toolbar, type View } from './layout.ts';
import { downloadName, withoutFlags } from './wording.ts';

const eventsShown = 6;
const secondsMore = 60;

/** A job as it runs, and its report once it has one. */
export function jobView(job: Job, progress: Progress, report: string | undefined, printouts: string[]): View {
  const { name, kind, failure, options } = job;
  const lead = `By ${options.method}, on ${options.workers} ${options.workers === 1 ? 'worker' : 'workers'}.`;
  const own = (): Content => [
    heading(kind, name, lead),
    notesSection(progress.notes.map(withoutFlags)),
    !hasEnded(job) && liveFigures(job, progress),
  ];
  return {
    title: name,
    tab: 'Jobs',
    refreshSeconds: hasEnded(job) ? undefined : 0.5,
    body: [
      toolbar(jobBadge(job), actions(job, report !== undefined, printouts)),
      live('job', [failure && alert(failure.message), report ? contentOf(report) : own()]),
    ],
  };
}

function actions(job: Job, hasReport: boolean, printouts: string[]): Content {
  const path = `/jobs/${job.id}`;
  if (!hasEnded(job)) return !job.cancelRequested && action('Stop and keep the best plan', 'POST', `${path}/cancel`);
  const mayImprove = ['feasible', 'no-solution'].includes(job.status) && !job.failure?.badInput;
  return [
    job.objective !== null &&
      html`<a class="button primary" href="/dashboard${path}/plan.xlsx">Plan for Excel</a><a class="button" href="/dashboard${path}/plan.zip">Plan as CSV</a>`,
    job.objective !== null &&
      printouts.map(
        (table) =>
          html`<a class="button" href="/dashboard${path}/${table}.html" target="_blank">Print the ${spaced(table)}</a>`,
      ),
    hasReport &&
      html`<a class="button" href="${path}/result" download="${downloadName(job.name, 'result.json')}">Result as JSON</a><a class="button" href="${path}/report" target="_blank">Open the report</a>`,
    job.objective !== null && html`<a class="button" href="/?start=${job.id}">Start from this plan</a>`,
    mayImprove && action(`Solve ${secondsMore} s more`, 'POST', `${path}/resume`, { body: { timeLimit: secondsMore } }),
    action('Delete', 'DELETE', path, { confirm: 'Delete this job and its plan?' }),
  ];
}

function liveFigures(job: Job, { events }: Progress): Content {
  const { seconds, options, stats, usage } = job;
  const measure = job.maximise ? 'Value' : 'Cost';
  const picture = convergencePicture(events, job, measure);
  const latest = events.slice(-eventsShown).toReversed();
  const rows = latest.map((event) => [
    event.method,
    `${event.seconds.toFixed(1)} s`,
    formatNumber(event.objective),
    formatNumber(event.bound),
    formatGap(event.gap),
  ]);
  const waiting = job.state === 'queued' ? 'The job is waiting for its turn.' : 'Looking for a first plan.';
  return [
    progressBar(seconds, options.timeLimit, `${seconds.toFixed(0)} of ${Number(options.timeLimit.toFixed(1))} s`),
    tiles([
      { label: `${measure} of the best plan`, value: formatNumber(job.objective) },
      { label: 'Proven bound', value: formatNumber(job.bound) },
      { label: 'Gap', value: formatGap(job.gap) },
      { label: 'Tasks', value: stats.tasks.toLocaleString('en-US') },
      ...(usage.dollars > 0 ? [{ label: 'Estimated bill', value: `$${usage.dollars.toFixed(4)}` }] : []),
    ]),
    picture ? pictureSection(picture) : section(`${measure} and bound over time`, waiting, undefined),
    rows.length > 0 &&
      section(
        'Latest improvements',
        undefined,
        table(['Found by', 'Time', measure, 'Bound', 'Gap'], rows, (column) => column > 0),
      ),
  ];
}
