import { toFailure } from '../support/errors.ts';
import { pause } from '../support/time.ts';
import type { Timing } from './services.ts';
import { type Store, wrapStore } from './store.ts';

/** In heartbeats. Together they stay well inside a lease. */
const pauses = [0.05, 0.2, 0.6];

/** The platform failed, and not the job: a later shift may do better. */
export class Outage extends Error {}

export async function insist<Value>(call: () => Promise<Value>, { heartbeat }: Timing): Promise<Value> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await call();
    } catch (cause) {
      if (attempt === pauses.length) throw new Outage(toFailure(cause).message, { cause });
      await pause(pauses[attempt] * heartbeat);
    }
  }
}

/** Rides out passing errors. A conditional write whose answer was lost may then be refused because of itself. */
export function insistentStore(store: Store, timing: Timing): Store {
  return wrapStore(store, (call) => insist(call, timing));
}

/** For a request that a later one makes up for. */
export function passOverOutage(error: unknown): undefined {
  if (!(error instanceof Outage)) throw error;
  return undefined;
}
