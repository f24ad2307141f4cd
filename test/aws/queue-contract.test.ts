import { randomUUID } from 'node:crypto';
import { CreateQueueCommand } from '@aws-sdk/client-sqs';
import { afterAll, describe, expect, test } from 'vitest';
import { LocalQueue } from '../../cli/local/local-queue.ts';
import { SqsQueue } from '../../functions/aws/sqs-queue.ts';
import { Storage } from '../../infra/emulator/storage.ts';
import { MemoryQueue } from '../../shared/jobs/memory-queue.ts';
import { MemoryStore } from '../support/memory-store.ts';

const storage = await Storage.start();
afterAll(() => storage.close());

async function drain(queue, count) {
  const arrived = [];
  while (arrived.length < count) arrived.push(...(await queue.receive(10, 1, new AbortController().signal)));
  expect(await queue.receive(10, 1, AbortSignal.timeout(50))).toEqual([]);
  return arrived;
}

/** Each sends the messages, and returns what arrives. */
const queues = {
  async local(messages) {
    const arrived = [];
    await new LocalQueue(3, async (message) => void arrived.push(message), expect.unreachable).send(messages);
    await new Promise(setImmediate);
    return arrived;
  },
  async sqs(messages) {
    const { QueueUrl } = await storage.sqs.send(new CreateQueueCommand({ QueueName: randomUUID() }));
    const queue = new SqsQueue(storage.sqs, QueueUrl, new MemoryStore());
    await queue.send(messages);
    return drain(queue, messages.length);
  },
  async memory(messages) {
    const queue = new MemoryQueue();
    await queue.send(messages);
    return drain(queue, messages.length);
  },
};

const numbered = (count, rest = {}) => Array.from({ length: count }, (_, number) => ({ number, ...rest }));

describe.each(Object.keys(queues))('the %s queue delivers', (name) => {
  test.each([
    ['nothing', []],
    ['more messages than fit a batch', numbered(25)],
    ['infinities and any text', numbered(1, { deadline: Infinity, text: 'ação \u0000 \uffff \ud800 🙂 "<&>' })],
    ['messages that are too large together', numbered(3, { text: 'x'.repeat(400_000) })],
    ['a message of more bytes than SQS takes, though of fewer characters', numbered(1, { text: 'é'.repeat(600_000) })],
  ])('%s', async (_, messages) => {
    const arrived = await queues[name](messages);
    expect(arrived.sort((one, other) => one.number - other.number)).toMatchObject(messages);
  });
});
