import { Random } from '../support/random.ts';
import { now } from '../support/time.ts';
import { keys, load } from './objects.ts';
import type { JobRecord } from './record.ts';
import type { Services } from './services.ts';
import { runningJobs } from './workers/roster.ts';

/** Making way can cost a MIP its tree, so a job does it only for one that has had far less time. */
const leastLead = 4;
const mostJobsListed = 1000;
const mostJobsRead = 10;

/**
 * Least attained service: when every orchestrator is taken, the job that has had the most time makes way for one that
 * has had little. Returns that one, if it is this job's turn to go.
 */
export async function jobToMakeWayFor(own: string, seconds: number, services: Services): Promise<string | undefined> {
  const { store, fleet } = services;
  const running = (await runningJobs(services)).sort((one, other) => one.clockStart - other.clockStart);
  if (running.length < fleet.orchestrators || running[0]?.job !== own) return undefined;
  const open = (await store.list(keys.openJobs, { limit: mostJobsListed })).map((key) =>
    key.slice(keys.openJobs.length),
  );
  const others = open.filter((id) => running.every(({ job }) => job !== id));
  const sample = new Random(now()).shuffled(others).slice(0, mostJobsRead);
  const records = await Promise.all(sample.map((id) => load<JobRecord>(store, keys.record(id), () => {})));
  return records.find((record) => record?.state === 'queued' && leastLead * record.seconds < seconds)?.id;
}
