import type { Command } from 'commander';
import type { Extension, JobDesk } from '../../shared/jobs/jobs.ts';
import { hasEnded, type Job, type JobRecord, jobOf } from '../../shared/jobs/record.ts';
import { formatGap, formatNumber } from '../../shared/report/progress.ts';
import { InputError } from '../../shared/support/errors.ts';
import { now } from '../../shared/support/time.ts';
import { toNumber } from '../arguments.ts';
import { pluginOption } from '../catalogue.ts';
import { consoleFollower, type OutputFlags, showResult } from '../console.ts';
import { apiOption, type SiteFlags, siteAt } from '../site.ts';

type Flags = OutputFlags & SiteFlags;

function jobLine(job: Job & Partial<JobRecord>): string {
  const { id, name, state, status, objective, bound, gap, seconds, lease, failure } = job;
  const shownState = lease && lease.until < now() ? 'interrupted' : state;
  const figures = `objective ${formatNumber(objective)}, bound ${formatNumber(bound)}, gap ${formatGap(gap)}`;
  const line = `${id}  ${shownState.padEnd(11)} ${name}: ${failure?.message ?? `${status}, ${figures}`}, ${seconds.toFixed(1)} s`;
  // Names come from whoever submitted the job, and must not steer the terminal.
  return line.replace(/\p{Cc}+/gu, ' ');
}

function showJob(job: Job, { json }: Flags): void {
  console.log(json ? JSON.stringify(jobOf(job)) : jobLine(job));
}

async function newest(desk: JobDesk, most: number): Promise<{ jobs: Job[]; hasMore: boolean }> {
  if (!Number.isInteger(most) || most < 1) throw new InputError('--limit must be a whole number above 0');
  const jobs: Job[] = [];
  let after: string | undefined;
  do {
    const page = await desk.list({ after, limit: Math.min(100, most - jobs.length) });
    jobs.push(...page.jobs);
    after = page.next;
  } while (after && jobs.length < most);
  return { jobs, hasMore: after !== undefined };
}

export function addJobs(program: Command): void {
  const group = program.command('jobs').description('look after stored jobs');
  const command = (usage: string, description: string): Command =>
    group
      .command(usage)
      .description(description)
      .addOption(apiOption())
      .addOption(pluginOption())
      .option('--json', 'print JSON');

  command('list', 'list jobs, newest first')
    .option('--limit <count>', 'how many', toNumber, 100)
    .action(async ({ api, plugin, json, limit }: Flags & { limit: number }) => {
      const { jobs, hasMore } = await newest((await siteAt({ api, plugin })).jobs, limit);
      console.log(json ? JSON.stringify(jobs.map(jobOf)) : jobs.map(jobLine).join('\n') || 'There are no jobs.');
      if (hasMore) console.error('There are older jobs; raise --limit to see them.');
    });

  command('status <id>', "show a job's state, cost, bound and gap").action(async (id: string, flags: Flags) => {
    showJob(await (await siteAt(flags)).jobs.status(id), flags);
  });

  command('result <id>', 'show the result of a job that has ended')
    .option('--out <folder>', 'write the result there')
    .action(async (id: string, flags: Flags) => {
      const site = await siteAt(flags);
      const { jobs } = site;
      const [{ failure }, result] = await Promise.all([jobs.status(id), jobs.result(id)]);
      if (failure?.badInput) throw new InputError(failure.message);
      if (!result) throw new InputError(`job ${id} has not ended; cancel it for its best plan so far, or resume it`);
      if (result.kind === 'unknown') throw new InputError(`job ${id} ended before its upload was read`);
      await showResult(result, flags, site);
    });

  command('cancel <id>', 'stop a job and keep its best plan').action(async (id: string, flags: Flags) => {
    const { jobs, attend, storeFault } = await siteAt(flags);
    // If a local job's own process is gone, this one writes the result.
    if (!hasEnded(await jobs.status(id))) await attend((desk) => desk.cancel(id), {}, 1);
    if (storeFault?.()) throw new Error(`${storeFault()}, so the job could not be cancelled`);
    showJob(await jobs.status(id), flags);
  });

  command('resume <id>', 'go on from the last checkpoint')
    .option('--time-limit <seconds>', 'how much longer to solve (default: what was left)', toNumber)
    .option('--max-tasks <count>', 'a new budget of queued tasks, in all', toNumber)
    .option('--max-dollars <amount>', 'a new budget of estimated cost, in all', toNumber)
    .option('--out <folder>', 'write the result there')
    .action(async (id: string, { api, plugin, json, out, ...extension }: Flags & Extension) => {
      const site = await siteAt({ api, plugin });
      const { jobs, attend } = site;
      const { workers } = (await jobs.status(id)).options;
      const result = await attend((desk) => desk.resume(id, extension), consoleFollower(), workers);
      await showResult(result, { json, out }, site);
    });

  command('delete <id>', 'delete a job and all that it stored').action(
    async (id: string, { api, plugin, json }: Flags) => {
      await (await siteAt({ api, plugin })).jobs.delete(id);
      console.log(json ? JSON.stringify({ id, deleted: true }) : `Deleted job ${id}.`);
    },
  );
}
