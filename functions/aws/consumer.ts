import { ChangeMessageVisibilityCommand } from '@aws-sdk/client-sqs';
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { repeat } from '../../shared/support/time.ts';
import type { Deployment } from './deployment.ts';
import { deployment, sqs, store, timing } from './platform.ts';
import { openMessage } from './sqs-queue.ts';
import { count, logger, observed } from './telemetry.ts';

type QueueName = keyof Deployment['queueUrls'];

/** A handler for a queue's events. `delivery` counts from 1. A message whose `handle` throws is delivered again. */
export function consumer<Message extends object>(
  queue: QueueName,
  handle: (message: Message, delivery: number) => Promise<void>,
): (event: SQSEvent, context: Context) => Promise<SQSBatchResponse> {
  return observed(async ({ Records }) => {
    const batchItemFailures = [];
    for (const record of Records) {
      const delivery = Number(record.attributes.ApproximateReceiveCount);
      const release = hold(queue, record, delivery);
      try {
        const message = await openMessage<Message>(record.body, store);
        if (message) await handle(message, delivery);
      } catch (error) {
        logger.error('message failed', { messageId: record.messageId, delivery, error });
        count('FailedMessages');
        batchItemFailures.push({ itemIdentifier: record.messageId });
      } finally {
        await release();
      }
    }
    return { batchItemFailures };
  });
}

/**
 * A queue must hide a message for as long as its function may run, so after a crash it would stay away for 15 minutes.
 * This hides it for a little longer than a lease at a time, and for longer after each failure.
 */
function hold(queue: QueueName, { receiptHandle }: SQSRecord, delivery: number): () => Promise<void> {
  const request = {
    QueueUrl: deployment.queueUrls[queue],
    ReceiptHandle: receiptHandle,
    VisibilityTimeout: Math.ceil(1.5 * timing.lease * delivery),
  };
  const hide = async (): Promise<void> => {
    // At worst the message comes twice, or late.
    await sqs.send(new ChangeMessageVisibilityCommand(request)).catch((error) => logger.warn('not held', { error }));
  };
  const over = new AbortController();
  const holding = hide().then(() => repeat(timing.lease / 3, over.signal, hide));
  return () => {
    over.abort();
    return holding;
  };
}
