import { setFlagsFromString } from 'node:v8';
import type { Context, SQSBatchResponse, SQSEvent } from 'aws-lambda';
import type { WorkerServices } from '../shared/jobs/services.ts';
import { abandonTask } from '../shared/jobs/sweep.ts';
import { ThreadPool } from '../shared/jobs/thread-pool.ts';
import type { Invitation, TaskMessage } from '../shared/jobs/workers/messages.ts';
import { reside, work } from '../shared/jobs/workers/worker.ts';
import { consumer } from './aws/consumer.ts';
import { deliveries, heapPages } from './aws/deployment.ts';
import { channel, deployment, store, threadCode, timing } from './aws/platform.ts';
import { count, logger, observed } from './aws/telemetry.ts';

// A model that outgrows the function then fails with a message, and does not kill it.
setFlagsFromString(`--wasm-max-mem-pages=${heapPages(deployment.megabytes.worker)}`);

const sandbox = new ThreadPool(threadCode, 1);
const services: WorkerServices = { store, sandbox, timing, channel };

const onInvitation = observed(async (invitation: Invitation) => {
  logger.appendKeys({ job: invitation.job, worker: invitation.worker });
  await reside(invitation, services);
  logger.info('worker left');
});

const onMessages = consumer<TaskMessage>('tasks', async (message, delivery) => {
  logger.appendKeys({ job: message.job, pack: message.id, task: message.pack.task });
  if (delivery >= deliveries) {
    // Its next stop would be the dead-letter queue, where its orchestrator would never hear of it.
    await abandonTask(message, store);
    logger.error('pack abandoned');
    return count('AbandonedPacks');
  }
  await work(message, services);
  logger.info('pack handled');
});

export function handler(
  event: SQSEvent | { invitation: Invitation },
  context: Context,
): Promise<SQSBatchResponse> | Promise<void> {
  return 'invitation' in event ? onInvitation(event.invitation, context) : onMessages(event, context);
}
