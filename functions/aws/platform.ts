import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import type { ControlMessage, DeskServices, Timing } from '../../shared/jobs/services.ts';
import type { Tariff } from '../../shared/jobs/usage.ts';
import { type Deployment, longestInvocation } from './deployment.ts';
import { S3Store } from './s3-store.ts';
import { SqsQueue } from './sqs-queue.ts';

export const deployment: Deployment = JSON.parse(process.env.LOTFAN_DEPLOYMENT ?? '');

const clientSettings = {
  maxAttempts: 6,
  // By default the SDK waits for ever on a dead connection, and a lease would lapse meanwhile.
  requestHandler: { connectionTimeout: 5000, socketTimeout: 5000 },
};

// Otherwise a presigned upload carries the checksum of an empty body.
export const s3 = new S3Client({ ...clientSettings, requestChecksumCalculation: 'WHEN_REQUIRED' });
export const sqs = new SQSClient(clientSettings);
export const store = new S3Store(s3, deployment.bucket);

export function queue<Message extends object>(name: keyof Deployment['queueUrls']): SqsQueue<Message> {
  return new SqsQueue(sqs, deployment.queueUrls[name], store);
}

export const desk: DeskServices = { store, control: queue<ControlMessage>('control'), limits: deployment.limits };

/** LOTFAN_TIMING overrides any of these, so that a test need not wait for a lease to lapse. */
export const timing: Timing = {
  // The rest is for reading the instance and saving the checkpoint.
  shift: longestInvocation - 180,
  lease: 20,
  heartbeat: 1,
  checkpoint: 10,
  poll: 0.04,
  roundTrip: 0.3,
  // A cold worker must have had time to start and to report once.
  patience: 5,
  grace: 0.7,
  ...JSON.parse(process.env.LOTFAN_TIMING ?? '{}'),
};

/** List prices of us-east-1, on arm64. */
export const tariff: Tariff = {
  orchestratorGigabytes: deployment.megabytes.orchestrator / 1024,
  workerGigabytes: deployment.megabytes.worker / 1024,
  perGigabyteSecond: 0.0000133334,
  perInvocation: 0.2e-6,
  ...{ perStoreRead: 0.4e-6, perStoreWrite: 5e-6 },
  // A message is sent, received, kept from others and deleted.
  perMessage: 4 * 0.4e-6,
};
