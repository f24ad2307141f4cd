import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { repeat } from '../../shared/support/time.ts';
import { type Account, Lambda, type LogLine } from './lambda.ts';
import { type Call, Storage } from './storage.ts';
import { nameIn, Template } from './template.ts';
import { gateway, invokeWhenFree, pollQueue } from './triggers.ts';

export interface CloudSettings {
  /** What `npm run synth` wrote. */
  assembly: string;
  /** The account's limit on functions that run at once. */
  concurrency?: number;
  apiPort?: number;
  storagePort?: number;
  /** Added to every function's own. */
  environment?: Record<string, string>;
  onLog?(line: LogLine): void;
  onCall?(call: Call): void;
}

export interface Cloud {
  url: string;
  bucket: string;
  storage: Storage;
  template: Template;
  account: Account;
  /** By entry: api, intake, orchestrator and worker. */
  functions: Record<string, Lambda>;
  /** Fires the scheduled rules now, as well as on time. */
  fireSchedules(): Promise<void>;
  close(): Promise<void>;
}

function secondsBetween(schedule: string): number {
  const minutes = /^rate\((\d+) minutes?\)$/.exec(schedule)?.[1];
  if (!minutes) throw new Error(`the emulator does not know the schedule ${schedule}`);
  return 60 * Number(minutes);
}

/** Runs a synthesized stack on loopback. All that it knows of Lotfan comes from the template. */
export async function startCloud(settings: CloudSettings): Promise<Cloud> {
  const { concurrency = 10, environment = {}, onLog = () => {}, onCall = () => {} } = settings;
  const closing = new AbortController();
  const lambdas: Record<string, Lambda> = {};
  const storage = await Storage.start(settings.storagePort, onCall, (name, event) => {
    void invokeWhenFree(lambdas[name], event, closing.signal);
  });
  const { sqs, endpoint } = storage;
  const template = new Template(settings.assembly, endpoint);
  await storage.deploy(template);

  const account: Account = { limit: concurrency, running: 0, peak: 0, endpoint, environment, onLog };
  for (const resource of template.all('AWS::Lambda::Function')) {
    // The one without an asset is CDK's own, which only deploys.
    const { S3Key } = resource.Code;
    if (S3Key) lambdas[resource.name] = new Lambda(resource, template.assetFolder(S3Key), account);
  }

  const [{ IntegrationUri }] = template.all('AWS::ApiGatewayV2::Integration');
  const [{ DefaultRouteSettings: throttle }] = template.all('AWS::ApiGatewayV2::Stage');
  const server = gateway(lambdas[nameIn(IntegrationUri)], throttle).listen(settings.apiPort ?? 0, '127.0.0.1');
  await once(server, 'listening');

  const schedules = template.all('AWS::Events::Rule').flatMap(({ ScheduleExpression, Targets }) =>
    Targets.map(({ Arn, Input }) => ({
      seconds: secondsBetween(ScheduleExpression),
      fire: async (): Promise<void> => {
        await sqs.send(new SendMessageCommand({ QueueUrl: template.queueUrl(nameIn(Arn)), MessageBody: Input }));
      },
    })),
  );
  const loops = [
    ...schedules.map(({ seconds, fire }) => repeat(seconds, closing.signal, fire)),
    ...template.all('AWS::Lambda::EventSourceMapping').map((mapping) => {
      const queueUrl = template.queueUrl(nameIn(mapping.EventSourceArn));
      return pollQueue({ ...mapping, sqs, queueUrl, consumer: lambdas[mapping.FunctionName] }, closing.signal);
    }),
  ];

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    bucket: template.all('AWS::S3::Bucket')[0].name,
    storage,
    template,
    account,
    functions: Object.fromEntries(Object.values(lambdas).map((lambda) => [lambda.entry, lambda])),
    async fireSchedules() {
      await Promise.all(schedules.map(({ fire }) => fire()));
    },
    async close() {
      closing.abort();
      server.close().closeAllConnections();
      await Promise.all([...Object.values(lambdas).map((lambda) => lambda.kill()), ...loops]);
      await storage.close();
    },
  };
}
