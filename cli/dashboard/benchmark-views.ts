import { benchmarkPage } from '../../shared/bench/html.ts';
import type { Benchmark, BenchmarkEntry } from '../../shared/bench/view.ts';
import { heading, html, section, table } from '../../shared/report/page.ts';
import { action, badge, contentOf, live, moment, progressBar, toolbar, type View } from './layout.ts';
import { downloadName } from './wording.ts';

export function benchmarkListView(benchmarks: BenchmarkEntry[]): View {
  const rows = benchmarks.map(({ id, name, state, startedAt }) => [
    html`<a href="/dashboard/benchmarks/${id}">${name}</a>`,
    badge(state),
    moment(startedAt),
  ]);
  const about = html`Start one with <code>lotfan bench SUITE</code>, and it appears here.`;
  return {
    title: 'Benchmarks',
    tab: 'Benchmarks',
    refreshSeconds: 5,
    body: [
      heading('Benchmarks', 'Compare methods', 'A benchmark runs each of its methods on each of its instances.'),
      live(
        'benchmarks',
        section(
          rows.length > 0 ? 'Runs' : 'None yet',
          about,
          rows.length > 0 && table(['Name', 'State', 'Started'], rows, (column) => column > 1),
        ),
      ),
    ],
  };
}

export function benchmarkView(benchmark: Benchmark): View {
  const { id, name, state, counts, rows } = benchmark;
  const path = `/benchmarks/${id}`;
  const isRunning = state === 'running';
  const ended = counts.done + counts.failed;
  return {
    title: name,
    tab: 'Benchmarks',
    refreshSeconds: isRunning ? 2 : undefined,
    body: [
      toolbar(badge(state), [
        html`<a class="button" href="${path}" download="${downloadName(name, 'benchmark.json')}">Runs as JSON</a><a class="button" href="${path}/report" target="_blank">Open the report</a>`,
        isRunning && action('Stop', 'POST', `${path}/cancel`),
      ]),
      live('progress', isRunning && progressBar(ended, rows.length, `${ended} of ${rows.length} runs`)),
      live('benchmark', contentOf(benchmarkPage(benchmark))),
    ],
  };
}
