import { Option } from 'commander';
import { jobReport } from '../shared/api/job-report.ts';
import type { Catalogue } from '../shared/instances/catalogue.ts';
import type { Instance } from '../shared/instances/instance.ts';
import { type JobDesk, Jobs } from '../shared/jobs/jobs.ts';
import type { SolveOptions } from '../shared/jobs/options.ts';
import type { Job, Result } from '../shared/jobs/record.ts';
import { catalogueWith, type PluginFlag } from './catalogue.ts';
import { ForgivingHome, type LocalFollower, runLocally, solveLocally } from './local/solve.ts';

/** Where a command's jobs live and run: on this machine, or behind an API. */
export interface Site {
  catalogue: Catalogue;
  /** For looking and deleting. */
  jobs: JobDesk;
  solve(instance: Instance, options: SolveOptions, follower: LocalFollower, name: string): Promise<Result>;
  /** Sets a job going with `start`, and stays until it ends. `workers` is for a job that runs here. */
  attend(start: (jobs: JobDesk) => Promise<Job>, follower: LocalFollower, workers: number): Promise<Result>;
  report(id: string): Promise<string>;
  /** Why a job that ran here could not be stored. */
  storeFault?(): string | undefined;
}

export interface SiteFlags extends PluginFlag {
  api?: string;
}

export function apiOption(): Option {
  return new Option('--api <url>', 'use a deployed API, or "lotfan serve", in place of this machine');
}

export async function siteAt({ api, plugin }: SiteFlags): Promise<Site> {
  const catalogue = await catalogueWith(plugin);
  if (api === undefined) {
    const home = new ForgivingHome();
    const { store } = home;
    const jobs = new Jobs({ store, catalogue, control: { send: async () => {} } });
    return {
      catalogue,
      jobs,
      solve: (instance, options, follower, name) =>
        solveLocally(instance, options, follower, { store, catalogue, name }),
      storeFault: () => home.fault,
      attend: (start, follower, workers) =>
        runLocally({ store, catalogue, workers }, (runtime) => start(runtime.jobs), follower),
      report: (id) => jobReport(jobs, id),
    };
  }
  const client = (await import('./remote/connect.ts')).connect(api);
  const attend = async (start: (jobs: JobDesk) => Promise<Job>, follower: LocalFollower): Promise<Result> => {
    const job = await start(client);
    follower.onStart?.(job);
    return client.follow(job.id, follower);
  };
  return {
    catalogue,
    jobs: client,
    solve: (instance, options, follower, name) => attend((jobs) => jobs.submit(instance, options, { name }), follower),
    attend,
    report: (id) => client.report(id),
  };
}
