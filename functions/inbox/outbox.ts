import { keys, load, update } from '../../shared/jobs/objects.ts';
import type { Job, Result } from '../../shared/jobs/record.ts';
import type { Store } from '../../shared/jobs/store.ts';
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
export async function deliverResult(store: Store, { id, name, state, failure }: Job): Promise<void> {
  if (!name.startsWith(inbox)) return;
  const receiptKey = outboxKey(name, 'job.json');
  if ((await load<Receipt>(store, receiptKey))?.job !== id) return;
  const [stored, result] = await Promise.all([store.get(keys.result(id)), load<Result>(store, keys.result(id))]);
  if (stored) await store.put(outboxKey(name, 'result.json'), stored.body);
  if (result?.plan) {
    const { planWorkbook } = await import('../../shared/report/plan-files.ts');
    await store.put(outboxKey(name, 'plan.xlsx'), await planWorkbook(result));
  }
  await update<Receipt>(store, receiptKey, (receipt) =>
    receipt?.job === id ? { ...receipt, state, failure } : undefined,
  );
}
