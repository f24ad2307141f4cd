import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import { checkBaseline } from '../../shared/bench/baseline.ts';
import { shortMarkdown, updatePage } from '../../shared/bench/markdown.ts';
import { suiteSchema } from '../../shared/bench/suite.ts';
import { plural } from '../../shared/bench/tables.ts';
import { type Benchmark, benchmarkSchema, type Row } from '../../shared/bench/view.ts';
import { InputError, inFile } from '../../shared/support/errors.ts';
import { parseWith } from '../../shared/support/parse.ts';
import { decodeText, parseJson } from '../../shared/tables/text.ts';
import { catalogueWith, type PluginFlag } from '../catalogue.ts';
import { interruption } from '../console.ts';
import { exitCodes } from '../exit-codes.ts';
import { makeFolder, openFile, writeOutput } from '../files.ts';
import { estimateLine, progressBar } from './progress.ts';
import { isFolder, readSuite, suiteFiles } from './suite-file.ts';
import { localVenue, remoteVenue } from './venue.ts';

export interface BenchFlags extends PluginFlag {
  root?: string;
  api?: string;
  concurrency?: number;
  maxDollars?: number;
  dryRun?: boolean;
  reportOnly?: boolean;
  fresh?: boolean;
  adopt?: boolean;
  out?: string;
  update?: string;
  baseline?: string;
  tolerance: number;
  json?: boolean;
}

/** Runs suites one after another. A bad one does not keep the rest from running. */
export async function runSuites(paths: string[], flags: BenchFlags): Promise<void> {
  if (flags.tolerance < 0) throw new InputError('--tolerance must not be negative');
  const files = await suiteFiles(paths);
  const signal = interruption('Stopping. Start the suite again to run what is missing.');
  let exitCode = 0;
  for (const file of files) {
    if (signal.aborted) exitCode ||= exitCodes.failure;
    if (signal.aborted) break;
    const within = (folder?: string): string | undefined =>
      folder && files.length > 1 ? join(folder, parse(file).name) : folder;
    try {
      const isSound = await runSuite(
        file,
        { ...flags, out: within(flags.out), baseline: within(flags.baseline) },
        signal,
      );
      if (!isSound) exitCode ||= exitCodes.failure;
    } catch (error) {
      if (!(error instanceof InputError) || files.length === 1) throw error;
      console.error(`error: ${error.message}`);
      exitCode = exitCodes.badInput;
    }
  }
  process.exitCode = exitCode;
}

/** False if it was cut short, every run failed, a result is wrong or there is a regression. */
async function runSuite(file: string, flags: BenchFlags, signal: AbortSignal): Promise<boolean> {
  const { api, fresh, adopt, dryRun, reportOnly, root = process.env.LOTFAN_INSTANCES } = flags;
  // Whatever can be refused is refused before the runs, not after them.
  const caps = parseWith(suiteSchema.pick({ concurrency: true, maxDollars: true }).strip(), flags, 'option');
  const baseline = flags.baseline === undefined ? undefined : await readBaseline(flags.baseline);
  if (flags.out && !dryRun) await makeFolder(flags.out);
  const catalogue = await catalogueWith(flags.plugin);
  const venue = api ? remoteVenue(api, { fresh }) : localVenue(catalogue, { fresh, adopt });
  const suite = {
    ...(await readSuite(file, root, { catalogue, keep: dryRun || reportOnly ? async () => {} : venue.keep })),
    ...caps,
  };

  if (api && suite.methods.some((entry) => typeof entry === 'object' && entry.outside))
    throw new InputError('outside solvers run only on this machine; leave out --api', file);

  const plan = await inFile(file, () => venue.plan(suite));
  console.error(estimateLine(plan));
  if (dryRun && flags.json) console.log(JSON.stringify(plan));
  if (dryRun || signal.aborted) return !signal.aborted;
  const benchmark = reportOnly ? plan : await venue.run(suite, plan, { signal, onProgress: progressBar() });
  await report(benchmark, parse(file).name, flags);

  const holds = !baseline || holdsAgainst(baseline, benchmark, flags.tolerance);
  const isWhole = reportOnly || (benchmark.state === 'finished' && benchmark.counts.done > 0);
  return holds && isWhole && !benchmark.rows.some(({ wrong }) => wrong);
}

async function report(benchmark: Benchmark, marker: string, { json, out, update }: BenchFlags): Promise<void> {
  console.log(json ? JSON.stringify(benchmark) : shortMarkdown(benchmark));
  if (out) {
    const { benchmarkFiles } = await import('../../shared/bench/files.ts');
    for (const [name, content] of Object.entries(benchmarkFiles(benchmark)))
      await writeOutput(join(out, name), content);
  }
  if (update) {
    const page = existsSync(update) ? decodeText((await openFile(update)).bytes) : '';
    await writeOutput(update, await inFile(update, () => updatePage(page, marker, benchmark)));
  }
}

function readBaseline(given: string): Promise<Row[]> {
  const path = isFolder(given) ? join(given, 'benchmark.json') : given;
  return inFile(path, async () => {
    const raw = parseJson(decodeText((await openFile(path)).bytes));
    const parsed = benchmarkSchema.pick({ formatVersion: true, rows: true }).safeParse(raw);
    if (!parsed.success) throw new InputError('expected the benchmark.json that "lotfan bench --out" writes');
    return parsed.data.rows;
  });
}

function holdsAgainst(baseline: Row[], { rows }: Benchmark, tolerance: number): boolean {
  const { compared, regressions } = checkBaseline(rows, baseline, tolerance);
  if (compared === 0) throw new InputError('the baseline has no run in common with this suite');
  for (const regression of regressions) console.error(`regression: ${regression}`);
  console.error(
    `${plural(regressions.length, 'regression')} in the ${plural(compared, 'run')} that the baseline has too.`,
  );
  const earlierJobs = new Set(baseline.map(({ job }) => job));
  const reused = rows.filter(({ job }) => job && earlierJobs.has(job)).length;
  if (reused > 0) console.error(`${reused} of them are the baseline's own jobs; give --fresh to run them again.`);
  return regressions.length === 0;
}
