import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import {
  Architecture,
  type Code,
  Function as LambdaFunction,
  LoggingFormat,
  type RecursiveLoop,
  Runtime,
} from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';

/** Key prefixes of the bucket. */
export interface BucketAccess {
  read: string[];
  write: string[];
  delete?: string[];
}

export interface SolverFunctionProps {
  code: Code;
  /** The name of its file in `functions/`. */
  entry: string;
  memory: number;
  seconds: number;
  environment: Record<string, string>;
  bucket: IBucket;
  access: BucketAccess;
  sendsTo?: IQueue[];
  recursiveLoop?: RecursiveLoop;
  reserved?: number;
}

export function logGroup(scope: Construct, id: string): LogGroup {
  return new LogGroup(scope, id, { retention: RetentionDays.ONE_MONTH, removalPolicy: RemovalPolicy.DESTROY });
}

/** One of the four functions, with its own log group and a role that allows only what is listed. */
export class SolverFunction extends Construct {
  readonly function: LambdaFunction;

  constructor(scope: Construct, id: string, props: SolverFunctionProps) {
    super(scope, id);
    const { bucket, access, sendsTo = [] } = props;
    const role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    const logs = logGroup(this, 'Logs');
    logs.grantWrite(role);

    const allow = (action: string, resources: string[]): void => {
      if (resources.length > 0) role.addToPolicy(new PolicyStatement({ actions: [action], resources }));
    };
    const under = (prefixes: string[] = []): string[] => prefixes.map((prefix) => bucket.arnForObjects(`${prefix}*`));
    // Without this, S3 answers 403 instead of 404 for a key that is not there yet.
    allow('s3:ListBucket', [bucket.bucketArn]);
    allow('s3:GetObject', under(access.read));
    allow('s3:PutObject', under(access.write));
    allow('s3:DeleteObject', under(access.delete));
    allow(
      'sqs:SendMessage',
      sendsTo.map(({ queueArn }) => queueArn),
    );

    this.function = new LambdaFunction(this, 'Function', {
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      code: props.code,
      handler: `${props.entry}.handler`,
      memorySize: props.memory,
      timeout: Duration.seconds(props.seconds),
      environment: { ...props.environment, POWERTOOLS_SERVICE_NAME: props.entry },
      recursiveLoop: props.recursiveLoop,
      reservedConcurrentExecutions: props.reserved,
      role,
      logGroup: logs,
      loggingFormat: LoggingFormat.JSON,
    });

    Validations.of(role).acknowledge({
      id: 'AwsSolutions-IAM5',
      reason:
        'Keys hold job ids, so each wildcard stands for the keys under one named prefix of our own bucket, or for our numbered queues.',
    });
    Validations.of(this.function).acknowledge({
      id: 'AwsSolutions-L1',
      reason: 'Node 24 is the long-term release that the bundles are tested on.',
    });
  }
}
