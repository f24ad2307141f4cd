import { toFailure } from '../support/errors.ts';
import { now, repeat } from '../support/time.ts';
import { keys, load, save } from './objects.ts';
import type { PackProgress, PackResult } from './pack.ts';
import type { JobRecord } from './record.ts';
import { jobData, SolverThread } from './sandbox.ts';
import type { TaskMessage, WorkerServices } from './services.ts';
import { merge, nothingKnown } from './standing.ts';

/** Solves one pack and stores its result. A repeated or outdated message does no harm. */
export async function work({ job, shift, id, pack }: TaskMessage, services: WorkerServices): Promise<void> {
  const { store, timing } = services;
  const recordIfWanted = async (): Promise<JobRecord | undefined> => {
    const record = await load<JobRecord>(store, keys.record(job));
    return record?.state === 'running' && record.shift === shift ? record : undefined;
  };
  const [record, done] = await Promise.all([recordIfWanted(), store.get(keys.packResult(job, id))]);
  if (!record || done) return;

  let standing = nothingKnown;
  let isWanted = true;
  const assignment = { role: 'tasks', job: await jobData(store, record), deadline: pack.deadline, pack } as const;
  const thread = new SolverThread(services, assignment, (news) => {
    if (news.type === 'standing') standing = merge(standing, news.standing);
  });
  const over = new AbortController();
  const heartbeats = repeat(timing.heartbeat, over.signal, async () => {
    try {
      isWanted = (await recordIfWanted()) !== undefined;
      if (isWanted) await save(store, keys.packProgress(job, id), { standing, at: now() } satisfies PackProgress);
      else thread.stop();
    } catch {
      // A missed report costs at most a second copy of the pack; the solve is worth keeping.
    }
  });
  const outcome = await thread.finished.catch((error) => ({ failure: toFailure(error) }));
  over.abort();
  await heartbeats;
  if (!isWanted) return;
  const killed = { failure: { message: 'it ran past its deadline', badInput: false } };
  await save(store, keys.packResult(job, id), { standing, ...(outcome ?? killed) } satisfies PackResult);
}
