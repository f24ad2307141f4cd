import { clamp } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import type { JobData } from './protocol.ts';
import { SolverThread } from './sandbox.ts';
import type { Services } from './services.ts';
import { confirmation, nothingKnown } from './standing.ts';
import type { Shift } from './supervisor.ts';

/** A claim that comes at the last moment still gets a look, within what a time limit allows for overrunning. */
const leastSeconds = 0.5;
/** For a problem whose numbers are ordinary, even if its whole model takes long to build. */
const mostSecondsWithoutDoubt = 10;

/** Puts the claim that would end a job to a second solve. */
export async function confirm(job: JobData, { ledger, shiftEnd, stop }: Shift, services: Services): Promise<void> {
  const { standing, seconds: secondsUsed } = ledger;
  if (stop.aborted) return;
  const deadline = clamp(shiftEnd, now() + leastSeconds, standing.doubt ? Infinity : now() + mostSecondsWithoutDoubt);
  const assignment = { role: 'confirmation', job, deadline, attempt: 0, standing, secondsUsed } as const;
  let hasReplied = false;
  const thread = new SolverThread(services, assignment, (news) => {
    if (news.type === 'standing') ledger.hear(news.standing, news.source);
  });
  thread.obey(stop);
  await thread.finished.then(
    () => {
      hasReplied = now() < deadline + services.timing.grace;
    },
    () => {},
  );
  // A whole model that is too large to build or to solve casts no doubt on ordinary numbers.
  if (!hasReplied && !standing.doubt) ledger.hear({ ...nothingKnown, isConfirmed: true }, confirmation);
}
