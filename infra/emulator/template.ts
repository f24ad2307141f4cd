import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const region = 'us-east-1';
const account = '000000000000';
const pseudoParameters: Record<string, string> = {
  'AWS::Partition': 'aws',
  'AWS::Region': region,
  'AWS::AccountId': account,
};

/** The properties that the emulator reads, by type of resource. */
interface Properties {
  'AWS::S3::Bucket': object;
  'Custom::S3BucketNotifications': { BucketName: string; NotificationConfiguration: object };
  'AWS::SQS::Queue': { VisibilityTimeout?: number; RedrivePolicy?: object };
  'AWS::IAM::Policy': { Roles: string[]; PolicyDocument: { Statement: Statement[] } };
  'AWS::Lambda::Function': {
    Code: { S3Key?: string };
    Handler: string;
    Role: string;
    MemorySize: number;
    Timeout: number;
    Environment: { Variables: Record<string, string> };
  };
  'AWS::Lambda::EventSourceMapping': {
    EventSourceArn: string;
    FunctionName: string;
    BatchSize: number;
    ScalingConfig?: { MaximumConcurrency: number };
  };
  'AWS::Events::Rule': { ScheduleExpression: string; Targets: { Arn: string; Input: string }[] };
  'AWS::ApiGatewayV2::Integration': { IntegrationUri: string };
  'AWS::ApiGatewayV2::Stage': { DefaultRouteSettings: Throttle };
}

export interface Throttle {
  ThrottlingRateLimit: number;
  ThrottlingBurstLimit: number;
}

export interface Statement {
  Effect: string;
  Action: string | string[];
  Resource: string | string[];
}

export type Resource<Type extends keyof Properties> = Properties[Type] & { name: string };

/** The name at the end of an ARN. */
export function nameIn(arn: string): string {
  return arn.slice(arn.lastIndexOf(':') + 1);
}

export function arnOf(service: 'sqs' | 'lambda', name: string): string {
  return `arn:aws:${service}:${region}:${account}:${name}`;
}

/** A synthesized stack with its references resolved, as if deployed at `endpoint`. Names are logical ids. */
export class Template {
  private readonly resources: Record<string, { Type: string; Properties: { QueueName?: string } }>;
  private readonly folder: string;
  private readonly endpoint: string;

  constructor(folder: string, endpoint: string) {
    this.resources = JSON.parse(readFileSync(join(folder, 'Lotfan.template.json'), 'utf8')).Resources;
    this.folder = folder;
    this.endpoint = endpoint;
  }

  all<Type extends keyof Properties>(type: Type): Resource<Type>[] {
    return Object.entries(this.resources)
      .filter(([, { Type }]) => Type === type)
      .map(([id, { Properties }]) => ({ ...(this.resolve(Properties) as Properties[Type]), name: this.nameOf(id) }));
  }

  /** By role. */
  policies(): Map<string, Statement[]> {
    const policies = new Map<string, Statement[]>();
    for (const { Roles, PolicyDocument } of this.all('AWS::IAM::Policy')) {
      for (const role of Roles) policies.set(role, [...(policies.get(role) ?? []), ...PolicyDocument.Statement]);
    }
    return policies;
  }

  queueUrl(name: string): string {
    return `${this.endpoint}/${account}/${name}`;
  }

  /** Where `synth` staged a function's code. */
  assetFolder(key: string): string {
    return join(this.folder, `asset.${key.replace(/\.zip$/, '')}`);
  }

  private nameOf(id: string): string {
    return this.resources[id]?.Type === 'AWS::S3::Bucket'
      ? id.toLowerCase()
      : (this.resources[id]?.Properties?.QueueName ?? id);
  }

  private resolve(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((entry) => this.resolve(entry));
    if (typeof value !== 'object' || value === null) return value;
    const entries = Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, this.resolve(entry)]));
    if ('Ref' in entries) return this.reference(entries.Ref as string);
    if ('Fn::GetAtt' in entries) return this.arnOf((entries['Fn::GetAtt'] as string[])[0]);
    if (!('Fn::Join' in entries)) return entries;
    const [separator, parts] = entries['Fn::Join'] as [string, string[]];
    return parts.join(separator);
  }

  private reference(id: string): string {
    if (id in pseudoParameters) return pseudoParameters[id];
    return this.resources[id]?.Type === 'AWS::SQS::Queue' ? this.queueUrl(this.nameOf(id)) : this.nameOf(id);
  }

  private arnOf(id: string): string {
    const service = this.resources[id].Type.split('::')[1].toLowerCase();
    return service === 's3'
      ? `arn:aws:s3:::${this.nameOf(id)}`
      : `arn:aws:${service}:${region}:${account}:${this.nameOf(id)}`;
  }
}
