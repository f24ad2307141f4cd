import { now } from '../support/time.ts';
import { decode } from './codec.ts';
import type { JobData } from './protocol.ts';
import { SolverThread } from './sandbox.ts';
import type { Services } from './services.ts';
import type { Shift } from './supervisor.ts';

/** The answer is known by now, and its user is waiting. */
const mostSeconds = 10;

const unexplained = ['No plan keeps every rule. The rules at fault could not be singled out in time.'];

/** Puts into a proven job's details why it has no plan, or its duals. The work gets a thread, and what is left of the time. */
export async function explain(
  job: JobData,
  { record, ledger, shiftEnd, stop }: Shift,
  services: Services,
): Promise<void> {
  const plan = ledger.standing.best?.plan;
  if (plan && !(await services.catalogue.named(record.kind)).sensitivity) return;
  const deadline = Math.min(shiftEnd, now() + Math.max(mostSeconds, plan ? ledger.seconds : 0));
  let details: { infeasibility?: string[] } = {};
  if (!stop.aborted && now() < deadline) {
    const thread = new SolverThread(services, { role: 'explanation', job, plan, deadline, attempt: 0 }, () => {});
    thread.obey(stop);
    // The proof stands, whatever becomes of its explanation.
    const output = await thread.finished.catch(() => undefined);
    if (output) details = decode(output.outputs);
  }
  Object.assign(ledger.tally.details, plan || details.infeasibility?.length ? details : { infeasibility: unexplained });
}
