import { CreateBucketCommand, PutBucketNotificationConfigurationCommand, S3Client } from '@aws-sdk/client-s3';
import { CreateQueueCommand, SQSClient } from '@aws-sdk/client-sqs';
import { buildApp } from 'fauxqs';
import { allows, callerOf, type Need, needsOf } from './policies.ts';
import { region, type Statement, type Template } from './template.ts';

/** Whoever uses the emulator from outside, and may do anything. */
export const credentials = { accessKeyId: 'local', secretAccessKey: 'local' };

export interface Call extends Need {
  role: string;
  allowed: boolean;
}

type Server = ReturnType<typeof buildApp>;
type Policies = Map<string, Statement[]>;

/** S3, SQS and Lambda's asynchronous invocation on loopback. A function's request is refused unless its role's policy allows it. */
export class Storage {
  readonly endpoint: string;
  readonly s3: S3Client;
  readonly sqs: SQSClient;
  private readonly server: Server;
  private readonly policies: Policies;

  private constructor(server: Server, policies: Policies) {
    this.server = server;
    this.policies = policies;
    this.endpoint = server.listeningOrigin;
    const settings = { region, credentials, endpoint: this.endpoint };
    this.s3 = new S3Client({ ...settings, forcePathStyle: true });
    this.sqs = new SQSClient({ ...settings, useQueueUrlAsEndpoint: false });
  }

  static async start(
    port = 0,
    onCall: (call: Call) => void = () => {},
    onInvoke: (name: string, event: unknown) => void = () => {},
  ): Promise<Storage> {
    const server = buildApp({ logger: false });
    const policies: Policies = new Map();
    server.addHook('preHandler', async (request, reply) => {
      const role = callerOf(request) ?? 'anonymous';
      if (role === credentials.accessKeyId) return;
      const statements = policies.get(role) ?? [];
      const calls = needsOf(request).map((need) => ({ ...need, role, allowed: allows(statements, need) }));
      for (const call of calls) onCall(call);
      if (calls.every(({ allowed }) => allowed)) return;
      const isSqs = request.headers['x-amz-target'] !== undefined;
      return reply.code(403).send(isSqs ? { __type: 'AccessDenied' } : '<Error><Code>AccessDenied</Code></Error>');
    });
    server.post<{ Params: { name: string } }>('/2015-03-31/functions/:name/invocations', ({ params, body }, reply) => {
      onInvoke(params.name, JSON.parse(String(body)));
      return reply.code(202).send();
    });
    await server.listen({ host: '127.0.0.1', port });
    return new Storage(server, policies);
  }

  /** Makes the template's queues, bucket, notifications and policies. */
  async deploy(template: Template): Promise<void> {
    const queues = template.all('AWS::SQS::Queue');
    // Dead-letter queues must be there before the queues that name them.
    for (const queue of queues.toSorted((one, other) => Number(!other.RedrivePolicy) - Number(!one.RedrivePolicy))) {
      const Attributes = {
        VisibilityTimeout: String(queue.VisibilityTimeout ?? 30),
        RedrivePolicy: JSON.stringify(queue.RedrivePolicy),
      };
      await this.sqs.send(new CreateQueueCommand({ QueueName: queue.name, Attributes }));
    }
    for (const { name } of template.all('AWS::S3::Bucket'))
      await this.s3.send(new CreateBucketCommand({ Bucket: name }));
    for (const { BucketName: Bucket, NotificationConfiguration } of template.all('Custom::S3BucketNotifications')) {
      await this.s3.send(new PutBucketNotificationConfigurationCommand({ Bucket, NotificationConfiguration }));
    }
    for (const [role, statements] of template.policies()) this.policies.set(role, statements);
  }

  async close(): Promise<void> {
    this.s3.destroy();
    this.sqs.destroy();
    await this.server.close();
  }
}
