import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { DeleteMessageCommand, type Message, ReceiveMessageCommand, type SQSClient } from '@aws-sdk/client-sqs';
import type { APIGatewayProxyStructuredResultV2, SQSBatchResponse } from 'aws-lambda';
import { now, pause } from '../../shared/support/time.ts';
import type { Lambda } from './lambda.ts';
import type { Outcome } from './runtime.ts';
import type { Resource, Throttle } from './template.ts';

export interface Mapping extends Resource<'AWS::Lambda::EventSourceMapping'> {
  sqs: SQSClient;
  queueUrl: string;
  consumer: Lambda;
}

/** Feeds a queue to its function until `signal` aborts. A message that fails returns after its visibility timeout. */
export async function pollQueue(mapping: Mapping, signal: AbortSignal): Promise<void> {
  const { sqs, queueUrl: QueueUrl, BatchSize: MaxNumberOfMessages, ScalingConfig } = mapping;
  const running = new Set<Promise<unknown>>();
  const receive = new ReceiveMessageCommand({
    QueueUrl,
    MaxNumberOfMessages,
    WaitTimeSeconds: 1,
    MessageSystemAttributeNames: ['All'],
  });
  while (!signal.aborted) {
    const { Messages } = await sqs.send(receive);
    if (!Messages?.length) continue;
    const delivery = deliver(mapping, Messages, signal).finally(() => running.delete(delivery));
    running.add(delivery);
    if (running.size >= (ScalingConfig?.MaximumConcurrency ?? Infinity)) await Promise.race(running);
  }
  await Promise.all(running);
}

async function deliver(mapping: Mapping, messages: Message[], signal: AbortSignal): Promise<void> {
  const Records = messages.map((message) => ({
    messageId: message.MessageId,
    receiptHandle: message.ReceiptHandle,
    body: message.Body,
    attributes: message.Attributes,
    eventSource: 'aws:sqs',
    eventSourceARN: mapping.EventSourceArn,
  }));
  const outcome = await invokeWhenFree(mapping.consumer, { Records }, signal);
  if (!outcome || 'error' in outcome) return;
  const failed = (outcome.response as SQSBatchResponse).batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
  for (const { MessageId = '', ReceiptHandle } of messages) {
    if (failed.includes(MessageId)) continue;
    await mapping.sqs.send(new DeleteMessageCommand({ QueueUrl: mapping.queueUrl, ReceiptHandle }));
  }
}

/** Undefined if `signal` aborts while it is throttled. */
export async function invokeWhenFree(
  target: Lambda,
  event: unknown,
  signal: AbortSignal,
): Promise<Outcome | undefined> {
  for (; !signal.aborted; await pause(0.2, signal)) {
    const outcome = await target.invoke(event);
    if (outcome !== 'throttled') return outcome;
  }
  return undefined;
}

/** API Gateway with payload format 2.0. It checks no signatures, so it answers only programs on this machine. */
export function gateway(handler: Lambda, { ThrottlingRateLimit, ThrottlingBurstLimit }: Throttle): Server {
  const bucket = { tokens: ThrottlingBurstLimit, at: now() };
  return createServer(async (request, response) => {
    const refuse = (status: number, message: string): void =>
      void response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify({ message }));
    const { host = '', origin } = request.headers;
    if (origin || !/^(127\.0\.0\.1|localhost):\d+$/.test(host)) return refuse(403, 'Forbidden');
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    bucket.tokens = Math.min(ThrottlingBurstLimit, bucket.tokens + (now() - bucket.at) * ThrottlingRateLimit);
    bucket.at = now();
    if (bucket.tokens < 1) return refuse(429, 'Too Many Requests');
    bucket.tokens--;
    const outcome = await handler.invoke(httpEvent(request, body));
    if (outcome === 'throttled') return refuse(503, 'Service Unavailable');
    if ('error' in outcome) return refuse(500, 'Internal Server Error');
    const answer = outcome.response as APIGatewayProxyStructuredResultV2;
    response.writeHead(answer.statusCode ?? 200, answer.headers as Record<string, string>);
    response.end(Buffer.from(answer.body ?? '', answer.isBase64Encoded ? 'base64' : 'utf8'));
  });
}

function httpEvent({ url = '/', method, headers }: IncomingMessage, body: Buffer): object {
  const [rawPath, ...query] = url.split('?');
  return {
    version: '2.0',
    routeKey: 'ANY /{proxy+}',
    rawPath,
    rawQueryString: query.join('?'),
    headers,
    requestContext: { domainName: headers.host, requestId: randomUUID(), http: { method, path: rawPath } },
    body: body.length > 0 ? body.toString('base64') : undefined,
    isBase64Encoded: body.length > 0,
  };
}
