import { readFileSync } from 'node:fs';
import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import { withPlugins } from '../../shared/catalogue/plugins.ts';
import type { Channel, ControlMessage, Timing } from '../../shared/jobs/services.ts';
import type { ThreadCode } from '../../shared/jobs/thread-pool.ts';
import { channelQueueName, type Deployment } from './deployment.ts';
import { cloudTiming, tariffFor } from './figures.ts';
import { S3Store } from './s3-store.ts';
import { SqsQueue } from './sqs-queue.ts';

export const deployment: Deployment = JSON.parse(process.env.LOTFAN_DEPLOYMENT ?? '');

/** The SDK's 50 would queue the messages of a wide round behind the long polls. */
const sockets = { maxSockets: 200 };

export const clientSettings = {
  maxAttempts: 6,
  // By default the SDK waits for ever on a dead connection, and a lease would lapse meanwhile.
  requestHandler: { connectionTimeout: 5000, socketTimeout: 6000, httpAgent: sockets, httpsAgent: sockets },
};

// Otherwise a presigned upload carries the checksum of an empty body.
export const s3 = new S3Client({ ...clientSettings, requestChecksumCalculation: 'WHEN_REQUIRED' });
export const sqs = new SQSClient(clientSettings);
export const store = new S3Store(s3, deployment.bucket);

export function queue<Message extends object>(name: keyof Deployment['queueUrls']): SqsQueue<Message> {
  return new SqsQueue(sqs, deployment.queueUrls[name], store);
}

const channels: Channel[] = [];

export function channel(index: number): Channel {
  const url = (name: 'tasks' | 'news'): string =>
    new URL(channelQueueName(deployment.fleet.prefix, index, name), deployment.queueUrls.tasks).href;
  channels[index] ??= { tasks: new SqsQueue(sqs, url('tasks'), store), news: new SqsQueue(sqs, url('news'), store) };
  return channels[index];
}

/** LOTFAN_TIMING overrides any of these, so that a test need not wait for a lease to lapse. */
export const timing: Timing = {
  ...cloudTiming,
  ...JSON.parse(process.env.LOTFAN_TIMING ?? '{}'),
};

/** Plugins come only with the functions' own code, and never from the bucket or a request. */
export const threadCode: ThreadCode = {
  entry: new URL('./thread.js', import.meta.url),
  plugins: JSON.parse(readFileSync(new URL('./plugins.json', import.meta.url), 'utf8')),
};

export const desk = {
  store,
  catalogue: await withPlugins(threadCode.plugins),
  control: queue<ControlMessage>('control'),
  limits: deployment.limits,
  refusesSimulation: true,
  // A job that does not say gets the stack's workers, but not hundreds of them.
  defaults: { workers: 8 },
  tariff: tariffFor(deployment.megabytes),
};
