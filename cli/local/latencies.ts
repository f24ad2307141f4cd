import { cloudLatencies } from '../../functions/aws/figures.ts';
import type { JobOptions } from '../../shared/jobs/options.ts';
import type { Timing } from '../../shared/jobs/services.ts';
import type { Latencies } from '../../shared/jobs/simulation/network.ts';

export const localTiming: Timing = {
  shift: Infinity,
  // Other processes leave jobs in the same store, and only a server takes those up.
  turn: Infinity,
  lease: 3,
  heartbeat: 0.25,
  checkpoint: 2,
  idle: 10,
  roundTrip: 0.002,
  // Nothing is lost on the way to a thread.
  patience: Infinity,
  grace: 0.7,
};

const noRampUp = { invited: Infinity, triggered: Infinity };

const latencies: Record<NonNullable<JobOptions['latencies']>, Latencies> = {
  cloud: cloudLatencies,
  warm: { ...cloudLatencies, coldStart: 0, rampUp: noRampUp },
  // Measured on two cores: a thread loads the bundle and HiGHS, and is woken through its pool for each pack.
  local: {
    timing: localTiming,
    pickUp: { median: 0.0002, percentile99: 0.002 },
    storeRead: 0,
    storeWrite: 0.002,
    coldStart: 0.3,
    threadStart: 0.25,
    rampUp: noRampUp,
    requestSeconds: 0,
    secondsPerByte: 0,
    hasSpareThread: false,
  },
};

export function latenciesFor(options: Pick<JobOptions, 'latencies'>): Latencies {
  return latencies[options.latencies ?? 'cloud'];
}
