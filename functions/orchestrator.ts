import { InvokeCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { afterShift } from '../shared/bench/hooks.ts';
import { encode } from '../shared/jobs/codec.ts';
import { keys, load } from '../shared/jobs/objects.ts';
import { orchestrate } from '../shared/jobs/orchestrator.ts';
import { hasEnded, type JobRecord } from '../shared/jobs/record.ts';
import type { ControlMessage, Services } from '../shared/jobs/services.ts';
import { ThreadPool } from '../shared/jobs/thread-pool.ts';
import { once } from '../shared/support/once.ts';
import { consumer } from './aws/consumer.ts';
import { channel, clientSettings, deployment, desk, queue, store, threadCode, timing } from './aws/platform.ts';
import { count, logger } from './aws/telemetry.ts';
import { deliverResult } from './inbox/outbox.ts';

const spare = once(() => new ThreadPool(threadCode, 1));
const lambda = new LambdaClient(clientSettings);
const services: Services = {
  ...desk,
  deliver: (record) => deliverResult(desk, record),
  channel,
  fleet: {
    ...deployment.fleet,
    trigger: queue('tasks'),
    async invite(invitation) {
      const request = { FunctionName: process.env.LOTFAN_WORKER, Payload: encode({ invitation }) };
      await lambda.send(new InvokeCommand({ ...request, InvocationType: 'Event' })).catch((error) => {
        logger.warn('worker not started', { error });
        throw error;
      });
    },
  },
  sandbox: new ThreadPool(threadCode, 1),
  spareSandbox: { run: (request, kill) => spare().run(request, kill) },
  timing,
};

export const handler = consumer<ControlMessage>('control', async ({ job }) => {
  logger.appendKeys({ job });
  // Should the holder die, its own message comes back.
  if ((await orchestrate(job, services)) === 'held') return logger.info('job held by another orchestrator');

  const record = await load<JobRecord>(store, keys.record(job), (error) => logger.error('job damaged', { error }));
  if (!record) return;
  const { state, status, objective, bound, seconds, shift, usage, failure } = record;
  logger.info('shift over', { state, status, objective, bound, seconds, shift, usage, failure });
  if (!hasEnded(record)) return;
  count(state === 'failed' ? 'FailedJobs' : 'EndedJobs');
  await afterShift(job, desk);
});
