import { Duration, RemovalPolicy, Stack, Validations } from 'aws-cdk-lib';
import type { HttpApi } from 'aws-cdk-lib/aws-apigatewayv2';
import type { Alarm } from 'aws-cdk-lib/aws-cloudwatch';
import { Rule, RuleTargetInput, Schedule } from 'aws-cdk-lib/aws-events';
import { SqsQueue } from 'aws-cdk-lib/aws-events-targets';
import { Grant, type IGrantable, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { RecursiveLoop } from 'aws-cdk-lib/aws-lambda';
import { BlockPublicAccess, Bucket, BucketEncryption, EventType } from 'aws-cdk-lib/aws-s3';
import { SqsDestination } from 'aws-cdk-lib/aws-s3-notifications';
import { Construct } from 'constructs';
import { type Deployment, inbox, longestInvocation, outbox } from '../functions/aws/deployment.ts';
import { Channels } from './channels.ts';
import { functionCode } from './function-code.ts';
import { httpApi } from './http-api.ts';
import { bucketAccess } from './permissions.ts';
import { apiThrottle, checkSettings, intakeConcurrency, type LotfanSettings, workersPerPoller } from './settings.ts';
import { SolverFunction } from './solver-function.ts';
import { WorkQueue } from './work-queue.ts';

export type { LotfanSettings };

export interface LotfanProps extends LotfanSettings {
  /** Paths of modules with kinds of your own. */
  plugins?: string[];
}

/** API Gateway hangs up after 30 s. */
const apiSeconds = 29;
const intakeSeconds = 120;
const oneVcpu = 1769;

/** The whole solver: a bucket, its queues, four functions and an HTTP API. */
export class Lotfan extends Construct {
  readonly bucket: Bucket;
  readonly api: HttpApi;
  /** They have no actions: add your own. */
  readonly alarms: Alarm[];

  constructor(scope: Construct, id: string, { plugins = [], ...props }: LotfanProps = {}) {
    super(scope, id);
    const settings = checkSettings(props);
    const bucket = privateBucket(this);
    const control = new WorkQueue(this, 'Control', {
      consumerSeconds: longestInvocation,
      longestWait: Duration.hours(6),
    });
    const tasks = new WorkQueue(this, 'Tasks', { consumerSeconds: longestInvocation, longestWait: Duration.hours(1) });
    const uploads = new WorkQueue(this, 'Uploads', { consumerSeconds: intakeSeconds, longestWait: Duration.hours(1) });

    const channels = new Channels(this, 'Channels', settings.orchestrators);

    const { workers, orchestrators, maxTimeLimit, maxTasks, maxDollars } = settings;
    const deployment: Deployment = {
      stack: Stack.of(this).stackName,
      bucket: bucket.bucketName,
      queueUrls: { control: control.queue.queueUrl, tasks: tasks.queue.queueUrl, uploads: uploads.queue.queueUrl },
      megabytes: { orchestrator: settings.orchestratorMemory, worker: settings.workerMemory },
      limits: { workers, timeLimit: maxTimeLimit, maxTasks, maxDollars },
      fleet: { workers, orchestrators, channels: channels.count, prefix: channels.prefix },
    };
    const common = {
      code: functionCode(plugins),
      bucket,
      environment: { LOTFAN_DEPLOYMENT: Stack.of(this).toJsonString(deployment) },
    };
    const api = new SolverFunction(this, 'Api', {
      ...common,
      entry: 'api',
      memory: oneVcpu,
      seconds: apiSeconds,
      access: bucketAccess.api,
      reserved: settings.reservedApi || undefined,
      sendsTo: [control.queue],
    });
    const intake = new SolverFunction(this, 'Intake', {
      ...common,
      entry: 'intake',
      memory: oneVcpu,
      seconds: intakeSeconds,
      access: bucketAccess.intake,
      sendsTo: [control.queue, uploads.queue],
    });
    const orchestrator = new SolverFunction(this, 'Orchestrator', {
      ...common,
      entry: 'orchestrator',
      memory: settings.orchestratorMemory,
      seconds: longestInvocation,
      access: bucketAccess.orchestrator,
      sendsTo: [control.queue, tasks.queue],
      // Each shift queues the next, and Lambda would break the chain at the sixteenth. The job's budget ends it.
      recursiveLoop: RecursiveLoop.ALLOW,
    });
    const worker = new SolverFunction(this, 'Worker', {
      ...common,
      entry: 'worker',
      memory: settings.workerMemory,
      seconds: longestInvocation,
      access: bucketAccess.worker,
    });

    channels.grant(orchestrator.function, ['tasks'], 'news');
    // A worker puts back a task that it has taken from the channel's next job.
    channels.grant(worker.function, ['news', 'tasks'], 'tasks');
    const { functionArn, functionName } = worker.function;
    orchestrator.function.addEnvironment('LOTFAN_WORKER', functionName);
    orchestrator.function.addToRolePolicy(
      new PolicyStatement({ actions: ['lambda:InvokeFunction'], resources: [functionArn] }),
    );
    // The orchestrator replaces a resident that dies or comes late. A retry by Lambda would be one too many.
    worker.function.configureAsyncInvoke({ retryAttempts: 0, maxEventAge: Duration.minutes(1) });

    // A new account cannot reserve concurrency. Capping every queue leaves the others, and the API, their share.
    uploads.feed(intake.function, { maxConcurrency: intakeConcurrency });
    control.feed(orchestrator.function, { maxConcurrency: settings.orchestrators });
    const pollers = {
      minimumPollers: settings.provisionedPollers,
      maximumPollers: Math.floor(workers / workersPerPoller),
    };
    tasks.feed(
      worker.function,
      settings.provisionedPollers > 0 ? { provisionedPollerConfig: pollers } : { maxConcurrency: workers },
    );

    bucket.addEventNotification(EventType.OBJECT_CREATED, new SqsDestination(uploads.queue), { prefix: inbox });
    acknowledgeNotificationHandler(Stack.of(this));
    new Rule(this, 'Sweep', {
      description: 'Finds an orchestrator for every job that has lost its own.',
      schedule: Schedule.rate(Duration.minutes(1)),
      targets: [new SqsQueue(uploads.queue, { message: RuleTargetInput.fromObject({ sweep: true }) })],
    });

    this.bucket = bucket;
    this.api = httpApi(this, api.function, apiThrottle(settings));
    this.alarms = [control, tasks, uploads].flatMap(({ alarms }) => alarms);
  }

  get url(): string {
    return this.api.apiEndpoint;
  }

  /** Lets `grantee` call every route, upload to `inbox/` and read `outbox/`. */
  grantUse(grantee: IGrantable): void {
    const allow = (action: string, resource: string): Grant =>
      Grant.addToPrincipal({ grantee, actions: [action], resourceArns: [resource] });
    allow('execute-api:Invoke', this.api.arnForExecuteApi());
    allow('s3:ListBucket', this.bucket.bucketArn);
    allow('s3:PutObject', this.bucket.arnForObjects(`${inbox}*`));
    allow('s3:GetObject', this.bucket.arnForObjects(`${outbox}*`));
  }
}

function privateBucket(scope: Construct): Bucket {
  const bucket = new Bucket(scope, 'Bucket', {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    encryption: BucketEncryption.S3_MANAGED,
    enforceSSL: true,
    removalPolicy: RemovalPolicy.RETAIN,
    lifecycleRules: [
      { prefix: 'scratch/', expiration: Duration.days(1) },
      { abortIncompleteMultipartUploadAfter: Duration.days(1) },
    ],
  });
  Validations.of(bucket).acknowledge({
    id: 'AwsSolutions-S1',
    reason: 'Access logs would be mostly heartbeats and polls. The API logs its callers.',
  });
  return bucket;
}

/** CDK sets bucket notifications through a function of its own, which runs only during a deployment. */
function acknowledgeNotificationHandler(stack: Stack): void {
  for (const handler of stack.node.children.filter(({ node }) => node.id.startsWith('BucketNotificationsHandler'))) {
    Validations.of(handler).acknowledge({
      id: 'AwsSolutions-IAM4',
      reason: "CDK's own handler for bucket notifications writes its log through the managed basic execution policy.",
    });
  }
}
