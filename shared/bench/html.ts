import { pictureSection } from '../report/charts.ts';
import { type Html, heading, html, page, section, table, tiles } from '../report/page.ts';
import { instancesOf, isProven } from './compare.ts';
import { conditions, instanceTable, legend, plural, profileTitles, remarks, summaryTable } from './tables.ts';
import type { Benchmark, Profile } from './view.ts';

/** One self-contained page. */
export function benchmarkPage(benchmark: Benchmark): string {
  const { name, description, rows, counts, profiles } = benchmark;
  const [summary, instances] = [summaryTable(benchmark), instanceTable(benchmark)];
  const faulty = counts.failed + rows.filter(({ wrong }) => wrong).length;
  return page(name, [
    heading('Benchmark', name, description),
    tiles([
      { label: 'Instances', value: String(instancesOf(rows).length) },
      { label: 'Runs done', value: `${counts.done} of ${rows.length}` },
      { label: 'Proven', value: String(rows.filter(isProven).length) },
      { label: 'Failed or wrong', value: String(faulty), tone: faulty > 0 ? 'bad' : 'good' },
    ]),
    section('Methods', legend, [
      table(summary.header, summary.rows, (column) => column > 1),
      html`<ul>${remarks(benchmark, 100).map((remark) => html`<li>${remark}</li>`)}</ul>`,
    ]),
    profiles.map(profileSection),
    section(
      'Instances',
      'Means over the seeds.',
      table(instances.header, instances.rows, (column) => column > 0),
    ),
    section('Conditions', undefined, html`<p>${conditions(benchmark)}</p>`),
  ]);
}

function profileSection({ measure, instances, lines }: Profile): Html {
  return pictureSection({
    type: 'lines',
    title: `Performance profile: ${profileTitles[measure]}`,
    about: `On the ${plural(instances.length, 'instance')} that every method has run. Higher is better.`,
    x: { label: 'within this factor of the best method', log: true },
    y: { label: '% of runs', range: [-1, 101] },
    steps: true,
    lines: lines.map(({ name, points }) => ({ name, points: points.map(([ratio, share]) => [ratio, 100 * share]) })),
  });
}
