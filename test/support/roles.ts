import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, Stack } from 'aws-cdk-lib';
import { Lotfan } from 'lotfan/cdk';
import { channelQueueName } from '../../functions/aws/deployment.ts';
import { allows } from '../../infra/emulator/policies.ts';
import { arnOf, nameIn, Template } from '../../infra/emulator/template.ts';
import { once } from '../../shared/support/once.ts';

/** The default stack's IAM policies, to hold calls against. */
const stack = once(() => {
  const outdir = mkdtempSync(join(tmpdir(), 'lotfan-roles-'));
  const app = new App({ outdir, context: { 'aws:cdk:disable-asset-staging': true } });
  new Lotfan(new Stack(app, 'Lotfan'), 'Solver');
  app.synth();
  const template = new Template(outdir, 'http://127.0.0.1');
  rmSync(outdir, { recursive: true });
  const functions = template.all('AWS::Lambda::Function').filter(({ Code }) => Code.S3Key);
  const byEntry = Object.fromEntries(functions.map((each) => [each.Handler.split('.')[0], each]));
  const deployment = JSON.parse(byEntry.worker.Environment.Variables.LOTFAN_DEPLOYMENT);
  return { byEntry, deployment, policies: template.policies() };
});

/** What one of the functions may do. A call that its role does not allow is thrown out, and added to `denials`. */
export function roleOf(entry, denials) {
  const { byEntry, deployment, policies } = stack();
  const need = (action, resource) => {
    if (allows(policies.get(nameIn(byEntry[entry].Role)), { action, resource })) return;
    denials.push(`${entry}: ${action} ${resource}`);
    throw new Error('AccessDenied');
  };
  const bucket = `arn:aws:s3:::${deployment.bucket}`;
  const queueArn = (name, channel) =>
    arnOf(
      'sqs',
      channel === undefined
        ? deployment.queueUrls[name].split('/').at(-1)
        : channelQueueName(deployment.fleet.prefix, channel, name),
    );
  return {
    send: (name, channel?) => need('sqs:SendMessage', queueArn(name, channel)),
    receive: (name, channel) => {
      for (const action of ['sqs:ReceiveMessage', 'sqs:DeleteMessage']) need(action, queueArn(name, channel));
    },
    invokeWorker: () => need('lambda:InvokeFunction', arnOf('lambda', byEntry.worker.name)),
    store: (store) => ({
      get: async (key) => need('s3:GetObject', `${bucket}/${key}`) ?? store.get(key),
      size: async (key) => need('s3:GetObject', `${bucket}/${key}`) ?? store.size(key),
      list: async (...words) => need('s3:ListBucket', bucket) ?? store.list(...words),
      async put(key, body, condition) {
        need('s3:PutObject', `${bucket}/${key}`);
        if (condition?.version) need('s3:GetObject', `${bucket}/${key}`);
        return store.put(key, body, condition);
      },
      async delete(keys) {
        for (const key of keys) need('s3:DeleteObject', `${bucket}/${key}`);
        return store.delete(keys);
      },
    }),
  };
}
