import { arnOf, nameIn, type Statement } from './template.ts';

/** One permission that a request needs. */
export interface Need {
  action: string;
  resource: string;
}

export interface AwsRequest {
  method: string;
  url: string;
  headers: Record<string, string | string[] | undefined>;
  body: unknown;
}

/** The access key that signed a request or a link. Each function has its role's name for a key. */
export function callerOf({ url, headers }: AwsRequest): string | undefined {
  return /Credential=(\w+)/.exec(`${headers.authorization} ${url}`)?.[1];
}

const objectActions: Record<string, string> = {
  GET: 's3:GetObject',
  HEAD: 's3:GetObject',
  PUT: 's3:PutObject',
  DELETE: 's3:DeleteObject',
};

/** A request that is not known here needs a permission that no policy gives. */
export function needsOf({ method, url, headers, body }: AwsRequest): Need[] {
  const sqsCall = /^AmazonSQS\.(\w+?)(Batch)?$/.exec(String(headers['x-amz-target']))?.[1];
  if (sqsCall) {
    const { QueueUrl = '' } = body as { QueueUrl?: string };
    return [{ action: `sqs:${sqsCall}`, resource: arnOf('sqs', QueueUrl.slice(QueueUrl.lastIndexOf('/') + 1)) }];
  }
  const invoked = /^\/2015-03-31\/functions\/(\w+)\/invocations/.exec(url)?.[1];
  if (invoked) return [{ action: 'lambda:InvokeFunction', resource: arnOf('lambda', invoked) }];
  const [path, query] = url.slice(1).split('?');
  const resource = `arn:aws:s3:::${decodeURIComponent(path.replace(/^([^/]+)\/$/, '$1'))}`;
  if (nameIn(resource).includes('/') && method in objectActions) {
    const actions = headers['if-match'] ? [objectActions[method], 's3:GetObject'] : [objectActions[method]];
    return actions.map((action) => ({ action, resource }));
  }
  const parameters = new URLSearchParams(query);
  if (parameters.has('list-type')) return [{ action: 's3:ListBucket', resource }];
  if (!parameters.has('delete')) return [{ action: `${method} ${url}`, resource }];
  const keys = [...String(body).matchAll(/<Key>(.*?)<\/Key>/g)];
  return keys.map(([, key]) => ({ action: 's3:DeleteObject', resource: `${resource}/${key}` }));
}

/** Our policies have wildcards only at the end. */
function matches(patterns: string | string[], text: string): boolean {
  return [patterns].flat().some((each) => (each.endsWith('*') ? text.startsWith(each.slice(0, -1)) : text === each));
}

export function allows(statements: Statement[], { action, resource }: Need): boolean {
  const effects = statements
    .filter((statement) => matches(statement.Action, action) && matches(statement.Resource, resource))
    .map(({ Effect }) => Effect);
  return effects.includes('Allow') && !effects.includes('Deny');
}
