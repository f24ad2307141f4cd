import { join } from 'node:path';
import type { Result } from '../shared/jobs/record.ts';
import { progressHeader, progressLine, summary } from '../shared/report/progress.ts';
import { formatTables } from '../shared/tables/json.ts';
import { exitCodes } from './arguments.ts';
import { writeOutput } from './files.ts';
import type { LocalFollower } from './local/solve.ts';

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
    onStart({ id, name, kind, maximise, options: { method, workers, timeLimit } }) {
      console.error(
        `${name}: ${kind}, by ${method}, ${workers} workers, up to ${Number(timeLimit.toFixed(1))} s, job ${id}`,
      );
      console.error(progressHeader(maximise));
    },
    onProgress: (event) => console.error(progressLine(event)),
    onNote: (note) => console.error(note),
  };
}

/** `report` fetches the job's report page, and is called only for `--out`. */
export async function showResult(
  result: Result,
  { json, out }: OutputFlags,
  report?: () => Promise<string>,
): Promise<void> {
  console.log(json ? JSON.stringify(result) : `\n${summary(result)}`);
  if (out) await saveResult(out, result, report);
  else if (!json && result.plan) console.log(`\nSave the plan with: lotfan jobs result ${result.job} --out DIR`);
  process.exitCode = result.plan ? exitCodes.plan : exitCodes.noPlan;
}

/** The result goes first, so that it is safe whatever becomes of the rest. */
async function saveResult(folder: string, result: Result, report?: () => Promise<string>): Promise<void> {
  const names: string[] = [];
  const save = async (name: string, content: string | Uint8Array): Promise<void> => {
    await writeOutput(join(folder, name), content);
    names.push(name);
  };
  await save('result.json', formatTables(result));
  // Without a plan these are written empty, so that an earlier run's plan cannot pass for this one's.
  const { planCsvs, planWorkbook } = await import('../shared/report/plan-files.ts');
  for (const [name, bytes] of Object.entries(planCsvs(result))) await save(name, bytes);
  if (report) await save('report.html', await report());
  await save('plan.xlsx', await planWorkbook(result));
  console.error(`\nWrote ${names.join(', ')} in ${folder}.`);
}
