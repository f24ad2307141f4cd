import { Duration } from 'aws-cdk-lib';
import { type Alarm, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import type { Function as LambdaFunction } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource, type SqsEventSourceProps } from 'aws-cdk-lib/aws-lambda-event-sources';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { deliveries } from '../functions/aws/deployment.ts';

export interface WorkQueueProps {
  /** The timeout of the function that reads it. */
  consumerSeconds: number;
  /** A message that has waited this long sets off an alarm. */
  longestWait: Duration;
}

/** A queue with its dead-letter queue and alarms. */
export class WorkQueue extends Construct {
  readonly queue: Queue;
  readonly alarms: Alarm[];

  constructor(scope: Construct, id: string, { consumerSeconds, longestWait }: WorkQueueProps) {
    super(scope, id);
    const common = { encryption: QueueEncryption.SQS_MANAGED, enforceSSL: true, retentionPeriod: Duration.days(14) };
    const deadLetters = new Queue(this, 'DeadLetters', common);
    this.queue = new Queue(this, 'Queue', {
      ...common,
      // AWS advises six times the timeout, to ride out throttling. Ours are capped, and would wait 90 minutes.
      visibilityTimeout: Duration.seconds(consumerSeconds + 30),
      deadLetterQueue: { queue: deadLetters, maxReceiveCount: deliveries },
    });

    const quiet = { evaluationPeriods: 1, treatMissingData: TreatMissingData.NOT_BREACHING };
    this.alarms = [
      deadLetters.metricApproximateNumberOfMessagesVisible().createAlarm(this, 'DeadLetterAlarm', {
        ...quiet,
        threshold: 1,
        alarmDescription: `A message of the ${id} queue failed ${deliveries} times; its function's log says why.`,
      }),
      this.queue.metricApproximateAgeOfOldestMessage().createAlarm(this, 'BacklogAlarm', {
        ...quiet,
        threshold: longestWait.toSeconds(),
        alarmDescription: `A message has been in the ${id} queue for ${longestWait.toHumanString()}.`,
      }),
    ];
  }

  /** One message an invocation: a second would wait behind a solve while other functions are idle. */
  feed(
    consumer: LambdaFunction,
    scaling: Pick<SqsEventSourceProps, 'maxConcurrency' | 'provisionedPollerConfig'>,
  ): void {
    consumer.addEventSource(
      new SqsEventSource(this.queue, { batchSize: 1, reportBatchItemFailures: true, ...scaling }),
    );
  }
}
