import type { Command } from 'commander';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { hasEnded, type JobRecord } from '../../shared/jobs/record.ts';
import { formatGap, formatNumber } from '../../shared/report/progress.ts';
import { InputError } from '../../shared/support/errors.ts';
import { now } from '../../shared/support/time.ts';
import { toNumber } from '../arguments.ts';
import { consoleFollower, type OutputFlags, showResult } from '../console.ts';
import { homeStore } from '../local/runtime.ts';
import { runLocally } from '../local/solve.ts';

/** For looking and deleting, which queue nothing. */
function storedJobs(): Jobs {
  return new Jobs({ store: homeStore(), control: { send: async () => {} } });
}

function jobLine(record: JobRecord): string {
  const { id, name, state, status, objective, bound, gap, seconds, lease, failure } = record;
  const shownState = lease && lease.until < now() ? 'interrupted' : state;
  const figures = `objective ${formatNumber(objective)}, bound ${formatNumber(bound)}, gap ${formatGap(gap)}`;
  return `${id}  ${shownState.padEnd(11)} ${name}: ${failure?.message ?? `${status}, ${figures}`}, ${seconds.toFixed(1)} s`;
}

export function addJobs(program: Command): void {
  const group = program.command('jobs').description('look after stored jobs');
  const jobCommand = (name: string, description: string): Command =>
    group.command(name).argument('<id>').description(description).option('--json', 'print JSON');

  group
    .command('list')
    .description('list jobs, newest first')
    .option('--json', 'print JSON')
    .action(async ({ json }: OutputFlags) => {
      const records = await storedJobs().list();
      console.log(json ? JSON.stringify(records) : records.map(jobLine).join('\n') || 'There are no jobs.');
    });

  jobCommand('status', "show a job's state, cost, bound and gap").action(async (id: string, { json }: OutputFlags) => {
    const record = await storedJobs().status(id);
    console.log(json ? JSON.stringify(record) : jobLine(record));
  });

  jobCommand('result', 'show the result of a job that has ended')
    .option('--out <folder>', 'write the result there')
    .action(async (id: string, flags: OutputFlags) => {
      const result = await storedJobs().result(id);
      if (!result) throw new InputError(`job ${id} has not ended; cancel it for its best plan so far, or resume it`);
      await showResult(result, flags);
    });

  jobCommand('cancel', 'stop a job and keep its best plan').action(async (id: string, { json }: OutputFlags) => {
    // If the job's own process is gone, this one writes the result.
    if (!hasEnded(await storedJobs().status(id))) await runLocally(1, ({ jobs }) => jobs.cancel(id), {});
    const record = await storedJobs().status(id);
    console.log(json ? JSON.stringify(record) : jobLine(record));
  });

  jobCommand('resume', 'go on from the last checkpoint')
    .option('--time-limit <seconds>', 'how much longer to solve (default: what was left)', toNumber)
    .option('--out <folder>', 'write the result there')
    .action(async (id: string, flags: OutputFlags & { timeLimit?: number }) => {
      const { workers } = (await storedJobs().status(id)).options;
      await showResult(
        await runLocally(workers, ({ jobs }) => jobs.resume(id, flags.timeLimit), consoleFollower()),
        flags,
      );
    });

  jobCommand('delete', 'delete a job and all that it stored').action(async (id: string, { json }: OutputFlags) => {
    await storedJobs().delete(id);
    console.log(json ? JSON.stringify({ id, deleted: true }) : `Deleted job ${id}.`);
  });
}
