import { toFailure } from '../support/errors.ts';
import { soon } from '../support/time.ts';
import { confirm } from './confirmation.ts';
import { explain } from './explanation.ts';
import type { Ledger } from './ledger.ts';
import { keys, load } from './objects.ts';
import type { Pack } from './pack.ts';
import type { JobRecord } from './record.ts';
import { jobData, SolverThread } from './sandbox.ts';
import type { Services } from './services.ts';
import { awaitsConfirmation, claimOf, type Standing, statusOf } from './standing.ts';
import type { Start } from './start.ts';
import { Scheduler } from './workers/scheduler.ts';

export interface Shift {
  record: JobRecord;
  ledger: Ledger;
  jobEnd: number;
  shiftEnd: number;
  stop: AbortSignal;
}

/**
 * Runs the method on its own thread: carries its tasks to the workers, and its findings to the ledger. `onRelease` is
 * given what to call once the shift is closed, which frees its workers' seats.
 */
export async function superviseMethod(
  shift: Shift,
  services: Services,
  onRelease: (release: Scheduler['release']) => void,
): Promise<'method-ended' | 'budget'> {
  const { record, ledger, jobEnd, shiftEnd, stop } = shift;
  const { timing } = services;
  const job = await jobData(services.store, record);
  const isStartDue = record.hasStart && !ledger.standing.best;
  const lacking = ({ message }: Error): void => ledger.note(`${message}; the job began without its start plan`);
  const start = isStartDue ? await load<Start>(services.store, keys.start(record.id), lacking) : undefined;
  const scheduler = new Scheduler(services, record, ledger, job, (standing, source) => {
    if (hear(standing, source)) thread.post({ type: 'standing', standing, source });
  });
  onRelease((hurry) => scheduler.release(hurry));
  const { standing, tally, states } = ledger;
  let isOutOfTasks = false;
  const thread = new SolverThread(
    services,
    {
      role: 'method',
      job,
      deadline: shiftEnd,
      attempt: Math.min(1, record.crashes),
      jobEnd,
      standing,
      tally,
      states,
      timing,
      start,
    },
    (news) => {
      if (news.type === 'standing') hear(news.standing, news.source);
      else if (news.type === 'tally') ledger.setTally(news.tally, news.rounds);
      else if (news.type === 'checkpoint') ledger.setState(news.branch, news.state);
      else if (news.type === 'pack') void carry(news.ticket, news.pack);
      else {
        isOutOfTasks = true;
        thread.stop();
      }
    },
  );

  function hear(news: Standing, source: string): boolean {
    const isNews = ledger.hear(news, source);
    // Deferred, so that the result which came with the news reaches the method first.
    if (claimOf(ledger.standing, record.options.gap)) soon(() => thread.stop());
    return isNews;
  }

  async function carry(ticket: number, pack: Pack): Promise<void> {
    const answer = await scheduler.solve(pack).catch((error) => ({ failure: toFailure(error) }));
    if (answer) thread.post({ type: 'answer', ticket, answer });
  }

  thread.obey(stop);
  await thread.finished.finally(() => scheduler.close());
  const { gap } = record.options;
  if (awaitsConfirmation(ledger.standing, gap)) await confirm(job, shift, services);
  if (['infeasible', 'optimal'].includes(statusOf(ledger.standing, gap))) await explain(job, shift, services);
  return isOutOfTasks ? 'budget' : 'method-ended';
}
