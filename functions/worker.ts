import type { TaskMessage } from '../shared/jobs/services.ts';
import { abandonTask } from '../shared/jobs/sweep.ts';
import { ThreadPool } from '../shared/jobs/thread-pool.ts';
import { work } from '../shared/jobs/worker.ts';
import { consumer } from './aws/consumer.ts';
import { deliveries } from './aws/deployment.ts';
import { store, timing } from './aws/platform.ts';
import { count, logger } from './aws/telemetry.ts';

const sandbox = new ThreadPool(new URL('./thread.js', import.meta.url), 1);

export const handler = consumer<TaskMessage>('tasks', async (message, delivery) => {
  logger.appendKeys({ job: message.job, pack: message.id, task: message.pack.task });
  if (delivery >= deliveries) {
    // Its next stop would be the dead-letter queue, where its orchestrator would never hear of it.
    await abandonTask(message, store);
    logger.error('pack abandoned');
    return count('AbandonedPacks');
  }
  await work(message, { store, sandbox, timing });
  logger.info('pack handled');
});
