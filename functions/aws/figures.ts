import type { Timing } from '../../shared/jobs/services.ts';
import type { Latencies } from '../../shared/jobs/simulation/network.ts';
import type { Tariff } from '../../shared/jobs/usage.ts';
import { type Deployment, defaultMegabytes, longestInvocation } from './deployment.ts';

export const cloudTiming: Timing = {
  // The rest is for reading the instance and saving the checkpoint.
  shift: longestInvocation - 180,
  turn: 30,
  lease: 20,
  heartbeat: 1,
  checkpoint: 10,
  idle: 4,
  // The slowest of a round's messages, there and back.
  roundTrip: 0.12,
  // A cold worker must have had time to start and to report once.
  patience: 5,
  grace: 0.7,
};

/** List prices of us-east-1, on arm64. */
export function tariffFor(megabytes: Deployment['megabytes']): Tariff {
  return {
    orchestratorGigabytes: megabytes.orchestrator / 1024,
    workerGigabytes: megabytes.worker / 1024,
    perGigabyteSecond: 0.0000133334,
    perInvocation: 0.2e-6,
    perStoreRead: 0.4e-6,
    perStoreWrite: 5e-6,
    // A message is sent, received and deleted, and a reader also asks in vain now and then.
    perMessage: 4 * 0.4e-6,
  };
}

/** For simulations. None of these was measured on AWS by us. */
export const cloudLatencies: Latencies = {
  timing: cloudTiming,
  tariff: tariffFor(defaultMegabytes),
  // Measured by others in 2022, for a standard queue.
  pickUp: { median: 0.016, percentile99: 0.105 },
  // Lambda's documentation: 1,000 environments in 10 s for direct invocations, and 300 a minute for an SQS trigger.
  rampUp: { invited: 100, triggered: 5 },
  // Assumed.
  storeRead: 0.02,
  storeWrite: 0.04,
  coldStart: 1,
  threadStart: 0.25,
  // The SDK's processor time, measured against a server on loopback.
  requestSeconds: 0.001,
  secondsPerByte: 1.7e-8,
  hasSpareThread: true,
};
