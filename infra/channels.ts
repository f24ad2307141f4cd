import { Duration, Names, Stack, Validations } from 'aws-cdk-lib';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { channelQueueName } from '../functions/aws/deployment.ts';
import { range } from '../shared/support/arrays.ts';

/** Each takes four of the 500 resources that a stack may have. */
const mostChannels = 50;

/** For each job that runs at once, a queue of tasks for its resident workers and one for their news. */
export class Channels extends Construct {
  readonly count: number;
  /** Named queues share one IAM statement and one environment variable, however many there are. */
  readonly prefix: string;

  constructor(scope: Construct, id: string, orchestrators: number) {
    super(scope, id);
    this.count = Math.min(orchestrators, mostChannels);
    this.prefix = Names.uniqueResourceName(this, { maxLength: 64 });
    for (const channel of range(this.count)) {
      for (const name of ['tasks', 'news'] as const) {
        new Queue(this, `${name}${channel}`, {
          queueName: channelQueueName(this.prefix, channel, name),
          encryption: QueueEncryption.SQS_MANAGED,
          enforceSSL: true,
          retentionPeriod: Duration.minutes(15),
          // A reader deletes a message as soon as it has it. One that a broken-off poll has taken is soon back.
          visibilityTimeout: Duration.seconds(2),
        });
      }
    }
    Validations.of(this).acknowledge({
      id: 'AwsSolutions-SQS3',
      reason: 'Messages are deleted on receipt, and the orchestrator sends again whatever is not answered.',
    });
  }

  grant(user: IFunction, sendsTo: ('tasks' | 'news')[], reads: 'tasks' | 'news'): void {
    const arnOf = (name: string): string =>
      Stack.of(this).formatArn({ service: 'sqs', resource: `${this.prefix}-${name}-*` });
    user.addToRolePolicy(new PolicyStatement({ actions: ['sqs:SendMessage'], resources: sendsTo.map(arnOf) }));
    user.addToRolePolicy(
      new PolicyStatement({ actions: ['sqs:ReceiveMessage', 'sqs:DeleteMessage'], resources: [arnOf(reads)] }),
    );
  }
}
