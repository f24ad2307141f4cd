import { type Instance, problemOf } from '../instances/instance.ts';
import { keys, load } from './objects.ts';
import { parseOptions } from './options.ts';
import { emptyTally, type JobRecord, type Result, type SavedStanding } from './record.ts';
import { resultOf } from './result.ts';
import type { DeskServices } from './services.ts';
import { nothingKnown } from './standing.ts';
import type { Store } from './store.ts';
import { loadInstance } from './stored-instance.ts';
import { noUsage } from './usage.ts';

// A job's files overlap, so that what one of them held can mostly be put together again from the others.

/** Stands for a record that cannot be read: a failed job that names the file, and can be resumed or deleted. */
export async function recordInPlaceOf(
  cause: Error,
  services: DeskServices,
  id: string,
  entry?: string,
): Promise<JobRecord> {
  const { store, catalogue } = services;
  const [result, saved, instance, indexKey] = await Promise.all([
    load<Result>(store, keys.result(id)).catch(() => undefined),
    load<SavedStanding>(store, keys.standing(id)).catch(() => undefined),
    loadInstance(services, id).catch(() => undefined),
    entry ?? store.list(keys.index).then((all) => all.find((key) => keys.readIndexEntry(key).id === id)),
  ]);
  const { objective = null, bound = null, gap = null, seconds = 0 } = result ?? saved?.events.at(-1) ?? {};
  const options = parseOptions(result ? { method: result.method, settings: result.settings } : {});
  const isMaximised = async (own: Instance): Promise<boolean | undefined> =>
    problemOf(await catalogue.named(own.kind), own, options.settings).maximise;
  return {
    id,
    name: id,
    kind: instance?.kind ?? result?.kind ?? 'unknown',
    maximise: (instance && (await isMaximised(instance).catch(() => false))) ?? false,
    options: { ...options, timeLimit: seconds + options.timeLimit },
    state: 'failed',
    failure: { message: cause.message, badInput: false },
    status: result?.status ?? (objective === null ? 'no-solution' : 'feasible'),
    objective,
    bound,
    gap,
    seconds,
    createdAt: indexKey ? keys.readIndexEntry(indexKey).createdAt : new Date(0).toISOString(),
    stats: result?.stats ?? emptyTally().stats,
    usage: result?.usage ?? noUsage(),
    fingerprint: '',
    shift: saved?.shift ?? 0,
    crashes: 0,
  };
}

/** The result of a job that has ended. One that is damaged or missing is made again from the best plan. */
export async function loadResult(store: Store, record: JobRecord): Promise<Result> {
  const notes: string[] = [];
  const note = ({ message }: Error): void => void notes.push(message);
  const result = await load<Result>(store, keys.result(record.id), note);
  if (result) return result;
  if (notes.length === 0) notes.push(record.failure?.message ?? `${keys.result(record.id)} is missing`);
  const saved = await load<SavedStanding>(store, keys.standing(record.id), note);
  const known = saved ?? { standing: nothingKnown, tally: emptyTally() };
  return resultOf(record, known, record.state === 'cancelled' ? 'cancelled' : 'failed', notes);
}
