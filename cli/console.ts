import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Result } from '../shared/jobs/record.ts';
import type { Answers } from '../shared/planning/answers/answer-table.ts';
import { progressHeader, progressLine, summary } from '../shared/report/progress.ts';
import { formatTables } from '../shared/tables/json.ts';
import { exitCodes } from './exit-codes.ts';
import { writeOutput } from './files.ts';
import type { LocalFollower } from './local/solve.ts';
import type { Site } from './site.ts';

export interface OutputFlags {
  json?: boolean;
  out?: string;
}

export function showNote(note: string): void {
  console.error(`note: ${note}`);
}

/** Aborts at the first Ctrl-C, with `message`; a later one quits. */
export function interruption(message: string): AbortSignal {
  const interrupt = new AbortController();
  let firstSignal: number | undefined;
  const onSignal = (): void => {
    // npm passes on a Ctrl-C that the terminal has already delivered, so a second one at once is the same one.
    if (firstSignal && Date.now() - firstSignal > 500) process.exit(130);
    if (!firstSignal) console.error(`\n${message}`);
    firstSignal ??= Date.now();
    interrupt.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return interrupt.signal;
}

/** Shows progress on stderr. */
export function consoleFollower(): LocalFollower {
  return {
    signal: interruption('Stopping with the best plan so far.'),
    onStart({ id, name, kind, maximise, options: { method, workers, timeLimit, simulate } }) {
      console.error(
        `${name}: ${kind}, by ${method}, ${workers} ${simulate ? 'simulated ' : ''}workers, up to ${Number(timeLimit.toFixed(1))} s, job ${id}`,
      );
      console.error(progressHeader(maximise));
    },
    onProgress: (event) => console.error(progressLine(event)),
    onNote: (note) => console.error(note),
  };
}

/** A result that could be neither stored nor saved is printed whole. */
export async function showResult(
  result: Result,
  { json, out }: OutputFlags,
  site: Pick<Site, 'catalogue' | 'report' | 'storeFault'>,
): Promise<void> {
  const storeFault = site.storeFault?.();
  console.log(json ? JSON.stringify(result) : `\n${summary(result)}`);
  const printWhole = (): void => void (json || console.log(JSON.stringify(result)));
  if (out) await saveResult(out, result, site, printWhole);
  else if (storeFault) printWhole();
  else if (!json && result.plan) console.log(`\nSave the plan with: lotfan jobs result ${result.job} --out DIR`);
  if (storeFault)
    throw new Error(
      `${storeFault}, so this job is not stored whole; its result is ${out ? `in ${out}` : 'on standard output'}`,
    );
  process.exitCode = result.plan ? exitCodes.plan : exitCodes.noPlan;
}

/** The result goes first, so that it is safe whatever becomes of the rest. */
async function saveResult(
  folder: string,
  result: Result,
  { catalogue, report }: Pick<Site, 'catalogue' | 'report'>,
  printWhole: () => void,
): Promise<void> {
  const names: string[] = [];
  const save = async (name: string, content: string | Uint8Array): Promise<void> => {
    await writeOutput(join(folder, name), content);
    names.push(name);
  };
  const earlierAnswers = await emptiedAnswersIn(folder);
  await save('result.json', formatTables(result)).catch((error) => {
    printWhole();
    throw new Error(`${error.message}; the result is on standard output`);
  });
  // Without a plan these are written empty, so that an earlier run's plan cannot pass for this one's.
  const { modelResultFiles, planCsvs, planWorkbook } = await import('../shared/report/plan-files.ts');
  const { printouts } = await import('../shared/report/printout.ts');
  const kind = await catalogue.named(result.kind);
  for (const [name, content] of Object.entries({
    ...planCsvs(kind, { ...result, answers: { ...earlierAnswers, ...result.answers } }),
    ...modelResultFiles(kind, result),
    ...printouts(kind, result),
  }))
    await save(name, content);
  await save('plan.xlsx', await planWorkbook(kind, result));
  await save('report.html', await report(result.job));
  console.error(`\nWrote ${names.join(', ')} in ${folder}.`);
}

/** The answer tables of the result that lies in a folder, without their rows. */
async function emptiedAnswersIn(folder: string): Promise<Answers> {
  const earlier: Partial<Result> | null = await readFile(join(folder, 'result.json'), 'utf8')
    .then(JSON.parse)
    .catch(() => null);
  const tables = Object.entries(earlier?.answers ?? {}).filter(
    ([name, table]) => /^\w[\w -]*$/.test(name) && Array.isArray(table?.columns),
  );
  return Object.fromEntries(tables.map(([name, table]) => [name, { ...table, rows: [] }]));
}
