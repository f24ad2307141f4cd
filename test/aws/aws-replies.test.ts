// Replies that AWS can give and fauxqs does not, played to the real SDK clients from a script.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { S3Store } from '../../functions/aws/s3-store.ts';
import { openMessage, SqsQueue } from '../../functions/aws/sqs-queue.ts';
import { MemoryStore } from '../support/memory-store.ts';

async function scripted(...replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await text(request) });
    replies[Math.min(requests.length, replies.length) - 1](response, requests);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const settings = { endpoint, region: 'us-east-1', credentials: { accessKeyId: 'test', secretAccessKey: 'test' } };
  return {
    requests,
    store: new S3Store(new S3Client({ ...settings, forcePathStyle: true }), 'bucket'),
    queue: new SqsQueue(new SQSClient(settings), `${endpoint}/0/queue`, new MemoryStore()),
  };
}

const ok = (body?) => (response) => response.end(body);
const error = (status, code) => (response) => response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
const hangUp = (response) => response.destroy();
const conflict = error(409, 'ConditionalRequestConflict');
const refused = error(412, 'PreconditionFailed');
const body = Buffer.from('x');

describe('a conditional write', () => {
  test('is tried again after a conflict, under the same condition', async () => {
    const { store, requests } = await scripted(conflict, conflict, ok());
    expect(await store.put('key', body, { version: '"1"' })).toBe(true);
    expect(requests.map(({ headers }) => headers['if-match'])).toEqual(['"1"', '"1"', '"1"']);
  });

  test('has lost if the write that it conflicted with won', async () => {
    const { store } = await scripted(conflict, refused, ok());
    expect(await store.put('key', body, 'absent')).toBe(false);
  });

  test('fails if the conflicts never end', async () => {
    const { store } = await scripted(conflict);
    await expect(store.put('key', body, 'absent')).rejects.toMatchObject({ name: 'ConditionalRequestConflict' });
  });

  test('has lost if its key is gone', async () => {
    const { store } = await scripted(error(404, 'NoSuchKey'));
    expect(await store.put('key', body, { version: '"1"' })).toBe(false);
  });

  test.each([
    ['has won if its retry meets its own write', (requests) => requests[0].headers['x-amz-meta-write'], true],
    ["has lost if its retry meets another's", () => 'another', false],
  ])('%s', async (_, writer, won) => {
    const head = (response, requests) => response.writeHead(200, { 'x-amz-meta-write': writer(requests) }).end();
    const { store, requests } = await scripted(hangUp, refused, head);
    expect(await store.put('key', body, 'absent')).toBe(won);
    expect(requests).toHaveLength(3);
  });
});

describe('the S3 store', () => {
  test.each([
    [404, 'NoSuchBucket'],
    [403, 'AccessDenied'],
  ])('does not take %i %s for a missing key', async (status, name) => {
    const { store } = await scripted(error(status, name));
    await expect(store.get('key')).rejects.toMatchObject({ name });
    await expect(store.put('key', body, { version: '"1"' })).rejects.toMatchObject({ name });
  });

  test('waits out a 503', async () => {
    const { store } = await scripted(error(503, 'SlowDown'), ok('x'));
    expect([...(await store.get('key')).body]).toEqual([...body]);
  });

  test('follows a listing through every page, even an empty one', async () => {
    const page = (keys, next?) =>
      ok(`<ListBucketResult>${keys.map((key) => `<Contents><Key>${key}</Key></Contents>`).join('')}
        ${next ? `<NextContinuationToken>${next}</NextContinuationToken>` : ''}</ListBucketResult>`);
    const { store, requests } = await scripted(page(['a', 'b'], 'two'), page([], 'three'), page(['c']));
    expect(await store.list('')).toEqual(['a', 'b', 'c']);
    expect(requests[2].url).toContain('continuation-token=three');
  });

  const deleted = (key?, code?) =>
    ok(`<DeleteResult>${key ? `<Error><Key>${key}</Key><Code>${code}</Code></Error>` : ''}</DeleteResult>`);

  test('deletes a thousand keys at a time, and tries again those that failed', async () => {
    const { store, requests } = await scripted(deleted('7', 'InternalError'), deleted());
    await store.delete(Array.from({ length: 1200 }, (_, index) => `${index}`));
    expect(requests.map((request) => request.body.match(/<Key>/g).length)).toEqual([1000, 1, 200]);
    expect(requests[1].body).toContain('<Key>7</Key>');
  });

  test('says which key it may not delete', async () => {
    const { store } = await scripted(deleted('a', 'AccessDenied'));
    await expect(store.delete(['a'])).rejects.toThrow('S3 did not delete a: AccessDenied');
  });
});

describe('the SQS queue', () => {
  const failing = (Failed) => ok(JSON.stringify({ Successful: [], Failed }));
  const messages = [{ job: 'a' }, { job: 'b' }, { job: 'c' }];
  const sent = (request) => JSON.parse(request.body).Entries.map(({ MessageBody }) => JSON.parse(MessageBody).job);

  test('sends again only the entries that failed', async () => {
    const { queue, requests } = await scripted(failing([{ Id: '1', Code: 'InternalError' }]), failing([]));
    await queue.send(messages);
    expect(requests.map(sent)).toEqual([['a', 'b', 'c'], ['b']]);
  });

  test.each([
    ['at once if the fault is ours', true, 1],
    ['in the end if an entry keeps failing', false, 6],
  ])('fails %s', async (_, SenderFault, tries) => {
    const { queue, requests } = await scripted(failing([{ Id: '0', SenderFault, Message: 'no' }]));
    await expect(queue.send(messages)).rejects.toThrow('SQS refused a message: no');
    expect(requests).toHaveLength(tries);
  });

  test('drops an oversized message whose object has expired', async () => {
    const { queue, requests } = await scripted(failing([]));
    await queue.send([{ job: 'x'.repeat(2 ** 20) }]);
    const [{ MessageBody }] = JSON.parse(requests[0].body).Entries;
    expect(JSON.parse(MessageBody).storedAt).toMatch(/^scratch\//);
    expect(await openMessage(MessageBody, new MemoryStore())).toBeUndefined();
  });
});
