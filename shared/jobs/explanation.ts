import { now } from '../support/time.ts';
import { decode } from './codec.ts';
import type { JobData } from './protocol.ts';
import { SolverThread } from './sandbox.ts';
import type { Services } from './services.ts';
import type { Shift } from './supervisor.ts';

/** The answer is known by now, and its user is waiting. */
const mostSeconds = 10;

/** Puts why an infeasible job has no plan into its details. The search gets a thread, and what is left of the time. */
export async function explain(job: JobData, { ledger, shiftEnd, stop }: Shift, services: Services): Promise<void> {
  const deadline = Math.min(shiftEnd, now() + mostSeconds);
  let reasons: string[] = [];
  if (!stop.aborted && now() < deadline) {
    const thread = new SolverThread(services, { role: 'explanation', job, deadline, attempt: 0 }, () => {});
    thread.obey(stop);
    // The proof stands, whatever becomes of its explanation.
    const output = await thread.finished.catch(() => undefined);
    if (output) reasons = decode<string[]>(output.outputs);
  }
  ledger.tally.details.infeasibility =
    reasons.length > 0 ? reasons : ['No plan keeps every rule. The rules at fault could not be singled out in time.'];
}
