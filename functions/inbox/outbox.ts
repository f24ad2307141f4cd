import { jobReport } from '../../shared/api/job-report.ts';
import { Conflict } from '../../shared/jobs/errors.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { keys, load, update } from '../../shared/jobs/objects.ts';
import type { Job } from '../../shared/jobs/record.ts';
import type { DeskServices } from '../../shared/jobs/services.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { instanceSize } from '../../shared/jobs/stored-instance.ts';
import { inbox, outbox } from '../aws/deployment.ts';

/** Ties a name under `inbox/` to the job of its latest upload. */
interface Receipt extends Pick<Job, 'failure'> {
  job: string;
  uploadedAt: string;
  state: Job['state'] | 'accepted';
}

const resultFiles = ['result.json', 'plan.xlsx', 'report.html'];

function outboxKey(uploadKey: string, name: string): string {
  return `${outbox}${uploadKey.slice(inbox.length)}/${name}`;
}

/** Gives the upload's folder in the outbox to `job`, unless a later upload of that name has it. */
export async function claimOutbox(store: Store, uploadKey: string, job: string, uploadedAt: string): Promise<void> {
  const claimed = await update<Receipt>(store, outboxKey(uploadKey, 'job.json'), (receipt) =>
    receipt && (receipt.job === job || receipt.uploadedAt > uploadedAt)
      ? undefined
      : { job, uploadedAt, state: 'accepted' },
  );
  // An earlier upload's plan must not pass for this one's.
  if (claimed) await store.delete(resultFiles.map((name) => outboxKey(uploadKey, name)));
}

/** Copies what an ended job found to the outbox, if it came from the inbox. Such a job is named by its key. */
export async function deliverResult(desk: DeskServices, { id, name, state, failure }: Job): Promise<void> {
  const { store } = desk;
  if (!name.startsWith(inbox)) return;
  const receiptKey = outboxKey(name, 'job.json');
  if ((await load<Receipt>(store, receiptKey))?.job !== id) return;
  const stored = await store.get(keys.result(id));
  if (stored) await store.put(outboxKey(name, 'result.json'), stored.body);
  const jobs = new Jobs(desk);
  const result = await jobs.result(id);
  if (result && (await instanceSize(store, id))) {
    const { planWorkbook } = await import('../../shared/report/plan-files.ts');
    await store.put(outboxKey(name, 'plan.xlsx'), await planWorkbook(await jobs.kindOf(result), result));
    // A job whose instance is damaged has no report, now or later.
    const report = await jobReport(jobs, id).catch((error) =>
      error instanceof Conflict ? undefined : Promise.reject(error),
    );
    if (report) await store.put(outboxKey(name, 'report.html'), Buffer.from(report));
  }
  // Last, so that whoever waits for the state finds the files.
  await update<Receipt>(store, receiptKey, (receipt) =>
    receipt?.job === id ? { ...receipt, state, failure } : undefined,
  );
}
