import { App, Stack } from 'aws-cdk-lib';
import { Match, Template } from 'aws-cdk-lib/assertions';
import { User } from 'aws-cdk-lib/aws-iam';
import { Lotfan } from 'lotfan/cdk';
import { describe, expect, test } from 'vitest';
import { heapPages } from '../../functions/aws/deployment.ts';
import { scratchFolder } from '../support/command.ts';

const outdir = scratchFolder();

function stackWith(settings?, more = (_lotfan, _stack) => {}) {
  const stack = new Stack(new App({ outdir, context: { 'aws:cdk:disable-asset-staging': true } }), 'Theirs');
  more(new Lotfan(stack, 'Solver', settings), stack);
  return Template.fromStack(stack);
}

const all = (template, type) => Object.values(template.findResources(type)).map(({ Properties }) => Properties);

describe('by default', () => {
  const template = stackWith();
  const functions = all(template, 'AWS::Lambda::Function').filter(({ Runtime }) => Runtime.startsWith('node'));
  const mappings = all(template, 'AWS::Lambda::EventSourceMapping');

  test('the bucket is private, encrypted and kept, and only scratch objects expire', () => {
    template.hasResource('AWS::S3::Bucket', { DeletionPolicy: 'Retain' });
    const [bucket] = all(template, 'AWS::S3::Bucket');
    expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(bucket.BucketEncryption).toBeDefined();
    const expiring = bucket.LifecycleConfiguration.Rules.filter((rule) => rule.ExpirationInDays);
    expect(expiring.map((rule) => rule.Prefix)).toEqual(['scratch/']);
    expect(all(template, 'AWS::S3::BucketPolicy')[0].PolicyDocument.Statement).toMatchObject([
      { Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } },
    ]);
  });

  test('four functions run Node 24 on arm64, and only the orchestrator may loop', () => {
    expect(functions).toMatchObject(Array(4).fill({ Runtime: 'nodejs24.x', Architectures: ['arm64'] }));
    expect(functions.filter((each) => each.RecursiveLoop).map((each) => each.Handler)).toEqual([
      'orchestrator.handler',
    ]);
  });

  test('it fits a new account, and the queues leave two functions to the API', () => {
    expect(functions.filter((each) => each.ReservedConcurrentExecutions || each.MemorySize > 3008)).toEqual([]);
    expect(mappings.map((mapping) => mapping.ScalingConfig.MaximumConcurrency).sort()).toEqual([2, 2, 4]);
  });

  test("a worker has room for HiGHS's whole heap, and Lambda does not start it a second time", () => {
    const { MemorySize } = functions.find((each) => each.Handler === 'worker.handler');
    expect([heapPages(MemorySize) * 2 ** 16, heapPages(1769) * 2 ** 16 < 1300 * 2 ** 20]).toEqual([2 ** 31, true]);
    template.hasResourceProperties('AWS::Lambda::EventInvokeConfig', { MaximumRetryAttempts: 0 });
  });

  test('each queue outwaits its function, and has a dead-letter queue with an alarm', () => {
    const { Resources } = template.toJSON();
    const alarms = JSON.stringify(all(template, 'AWS::CloudWatch::Alarm'));
    for (const { EventSourceArn, FunctionName } of mappings) {
      const queue = Resources[EventSourceArn['Fn::GetAtt'][0]].Properties;
      expect(queue.VisibilityTimeout).toBeGreaterThan(Resources[FunctionName.Ref].Properties.Timeout);
      expect(alarms).toContain(queue.RedrivePolicy.deadLetterTargetArn['Fn::GetAtt'][0]);
    }
  });

  test('every route needs IAM, and is throttled to the two functions that are left', () => {
    expect(all(template, 'AWS::ApiGatewayV2::Route').map((route) => route.AuthorizationType)).toEqual(['AWS_IAM']);
    template.hasResourceProperties('AWS::ApiGatewayV2::Stage', {
      StageName: '$default',
      DefaultRouteSettings: { ThrottlingRateLimit: 10, ThrottlingBurstLimit: 2 },
    });
  });

  test('no policy allows every action, resource or key', () => {
    const statements = all(template, 'AWS::IAM::Policy').flatMap((policy) => policy.PolicyDocument.Statement);
    expect(statements.length).toBeGreaterThan(15);
    expect(JSON.stringify(statements)).not.toMatch(/"(\w+:\w*|\/)?\*"/);
  });
});

test('settings reach the template, and users get a grant', () => {
  const settings = {
    workers: 205,
    accountConcurrency: 1000,
    workerMemory: 4096,
    provisionedPollers: 2,
    reservedApi: 100,
  };
  const template = stackWith(settings, (lotfan, stack) => lotfan.grantUse(new User(stack, 'Planner')));
  template.hasResourceProperties('AWS::Lambda::Function', { Handler: 'worker.handler', MemorySize: 4096 });
  template.hasResourceProperties('AWS::Lambda::Function', {
    Handler: 'api.handler',
    ReservedConcurrentExecutions: 100,
  });
  template.hasResourceProperties('AWS::Lambda::EventSourceMapping', {
    ProvisionedPollerConfig: { MinimumPollers: 2, MaximumPollers: 20 },
    ScalingConfig: Match.absent(),
  });
  template.hasResourceProperties('AWS::ApiGatewayV2::Stage', {
    DefaultRouteSettings: { ThrottlingRateLimit: 50, ThrottlingBurstLimit: 100 },
  });
  const policy = all(template, 'AWS::IAM::Policy').find(({ Users }) => Users);
  expect(JSON.stringify(policy)).toMatch(/execute-api:Invoke.*inbox\/\*.*outbox\/\*/);
});

test('any number of orchestrators fits in one stack', () => {
  const { Resources } = stackWith({ orchestrators: 900, accountConcurrency: 1000 }).toJSON();
  expect(Object.keys(Resources).length).toBeLessThan(300);
});

test.each([
  [{ workers: 5 }, 'need 11 concurrent functions'],
  [{ provisionedPollers: 2 }, '2 pollers drive 20 workers'],
  [{ workerMemory: 512 }, 'setting workerMemory'],
  [{ wrokers: 3 }, 'wrokers'],
])('%o is refused', (settings, message) => {
  expect(() => stackWith(settings)).toThrow(message);
});
