import { toFailure } from '../support/errors.ts';
import { now, repeat } from '../support/time.ts';
import { keys, load, save } from './objects.ts';
import type { Pack, PackProgress, PackResult } from './pack.ts';
import type { JobData } from './protocol.ts';
import type { JobRecord } from './record.ts';
import { insistentStore } from './retry.ts';
import { jobData, SolverThread } from './sandbox.ts';
import type { TaskMessage, WorkerServices } from './services.ts';
import { merge, nothingKnown, type Standing } from './standing.ts';
import { Meter } from './usage.ts';

/** Solves one pack and stores its result. A repeated or outdated message does no harm. */
export async function work({ job, shift, id, pack }: TaskMessage, services: WorkerServices): Promise<void> {
  const { timing } = services;
  const meter = new Meter(services.store);
  const store = insistentStore(meter.store, timing);
  const recordIfWanted = async (): Promise<JobRecord | undefined> => {
    const record = await load<JobRecord>(store, keys.record(job));
    return record?.state === 'running' && record.shift === shift ? record : undefined;
  };
  const [record, resultSize] = await Promise.all([recordIfWanted(), store.size(keys.packResult(job, id))]);
  if (!record || resultSize !== undefined) return;

  const data = await jobData(store, record);
  let standing = nothingKnown;
  const [unwanted, over] = [new AbortController(), new AbortController()];
  const heartbeats = repeat(timing.heartbeat, over.signal, async () => {
    try {
      if (!(await recordIfWanted())) return unwanted.abort();
      await save(store, keys.packProgress(job, id), {
        standing,
        effort: meter.effort,
        at: now(),
      } satisfies PackProgress);
    } catch {
      // A missed report costs at most a second copy of the pack; the solve is worth keeping.
    }
  });
  const result = await solvePack(data, pack, services, unwanted.signal, (found) => {
    standing = found;
  });
  over.abort();
  await heartbeats;
  if (unwanted.signal.aborted) return;
  const { effort } = meter;
  await save(store, keys.packResult(job, id), {
    ...result,
    effort: { ...effort, storeWrites: effort.storeWrites + 1 },
  });
}

/** Never rejects. `hear` is told all that the pack has found so far, whenever that improves. */
export async function solvePack(
  job: JobData,
  pack: Pack,
  services: WorkerServices,
  stop: AbortSignal,
  hear: (standing: Standing) => void,
): Promise<PackResult> {
  let standing = nothingKnown;
  const thread = new SolverThread(services, { role: 'tasks', job, deadline: pack.deadline, pack }, (news) => {
    if (news.type !== 'standing') return;
    standing = merge(standing, news.standing);
    hear(standing);
  });
  thread.obey(stop);
  const outcome = await thread.finished.catch((error) => ({ failure: toFailure(error) }));
  return { standing, ...(outcome ?? { failure: { message: 'it ran past its deadline', badInput: false } }) };
}
