import { type BenchServices, benchKeys } from './record.ts';

/** Call this after every shift. Where it ended a benchmark's job, the benchmark's next jobs start. */
export async function afterShift(job: string, services: BenchServices): Promise<void> {
  const id = /^bench-(\w+)-/.exec(job)?.[1];
  if (id) await (await import('./advance.ts')).advance(id, services, job);
}

/** Call this every minute or so. It makes up for whatever a crash left undone. */
export async function sweepBenchmarks(services: BenchServices): Promise<void> {
  const { advance } = await import('./advance.ts');
  const ids = (await services.store.list(benchKeys.running)).map((key) => key.slice(benchKeys.running.length));
  const failed = (await Promise.allSettled(ids.map((id) => advance(id, services)))).find(
    (outcome) => outcome.status === 'rejected',
  );
  if (failed) throw failed.reason;
}
