import type { S3Event } from 'aws-lambda';
import { sweepBenchmarks } from '../shared/bench/hooks.ts';
import { sweep } from '../shared/jobs/sweep.ts';
import { consumer } from './aws/consumer.ts';
import { desk, queue } from './aws/platform.ts';
import { count, logger } from './aws/telemetry.ts';
import { type Arrival, admit, arrivalsIn } from './inbox/admit.ts';
import { deliverResult } from './inbox/outbox.ts';

/** From the bucket, from the schedule, or from this function. S3's own test event is none of them. */
type Notice = Partial<S3Event & { sweep: true; waiting: Arrival }>;

const uploads = queue<Notice>('uploads');

export const handler = consumer<Notice>('uploads', async ({ Records = [], sweep: isSweep, waiting }, delivery) => {
  if (isSweep) await Promise.all([sweepJobs(), sweepBenchmarks(desk)]);
  for (const arrival of waiting ? [waiting] : arrivalsIn(Records)) {
    const admission = await admit(arrival, desk, delivery === 1);
    logger.info(`upload ${admission.outcome}`, { key: arrival.key, ...admission });
    if (admission.outcome !== 'waiting') continue;
    await uploads.send([{ waiting: { ...arrival, waited: arrival.waited + admission.seconds } }], admission.seconds);
  }
});

async function sweepJobs(): Promise<void> {
  const jobs = await sweep({ ...desk, deliver: (record) => deliverResult(desk, record) });
  if (jobs.length === 0) return;
  logger.warn('jobs queued again', { jobs });
  count('RequeuedJobs', jobs.length);
}
