import { formatTables } from '../tables/json.ts';
import type { Cell } from '../tables/sheet.ts';
import { csvFiles } from '../tables/write-csv.ts';
import { benchmarkPage } from './html.ts';
import { fullMarkdown } from './markdown.ts';
import type { Benchmark } from './view.ts';

const runColumns = [
  ...['instance', 'method', 'seed', 'state', 'status', 'objective', 'bound', 'gap', 'reference', 'excess'],
  ...['seconds', 'primalIntegral', 'solverSeconds', 'dollars', 'stopReason', 'wrong', 'error', 'job', 'adopted'],
  ...['timeLimit', 'workers', 'settings', 'lotfan', 'highs', 'node', 'hardware'],
  ...['nodes', 'columns', 'cuts', 'rootBound'],
];
const summaryColumns = [
  ...['set', 'instances', 'method', 'runs', 'plans', 'bounds', 'proven', 'reached', 'failed', 'wrong', 'excess'],
  ...['gap', 'seconds', 'slowest', 'primalIntegral', 'solverSeconds', 'dollars'],
];

function sheet(name: string, columns: string[], records: Record<string, Cell>[]): { name: string; rows: Cell[][] } {
  return { name, rows: [columns, ...records.map((record) => columns.map((column) => record[column]))] };
}

/** Every form of a benchmark's report, by file name. */
export function benchmarkFiles(benchmark: Benchmark): Record<string, string | Uint8Array> {
  const { rows, comparisons, profiles, platform } = benchmark;
  const runs = rows.map(({ options: { timeLimit, workers, settings }, ...row }) => {
    const pairs = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
    return { ...row, ...platform, timeLimit, workers, settings: pairs.join(' ') };
  });
  const summaries = comparisons.flatMap(({ instances, methods }, set) =>
    methods.map((summary) => ({ set: set + 1, instances: instances.length, ...summary })),
  );
  const steps = profiles.flatMap(({ measure, lines }) =>
    lines.flatMap(({ name, points }) => points.map(([factor, share]) => ({ measure, method: name, factor, share }))),
  );
  return {
    'benchmark.json': formatTables(benchmark),
    'report.md': fullMarkdown(benchmark),
    'report.html': benchmarkPage(benchmark),
    ...csvFiles([
      sheet('runs', runColumns, runs),
      sheet('summary', summaryColumns, summaries),
      sheet('profile', ['measure', 'method', 'factor', 'share'], steps),
    ]),
  };
}
