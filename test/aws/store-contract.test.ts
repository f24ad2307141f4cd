import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { CreateBucketCommand } from '@aws-sdk/client-s3';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { FolderStore } from '../../cli/local/folder-store.ts';
import { S3Store } from '../../functions/aws/s3-store.ts';
import { Storage } from '../../infra/emulator/storage.ts';
import { load, update } from '../../shared/jobs/objects.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { scratchFolder } from '../support/command.ts';
import { MemoryStore } from '../support/memory-store.ts';

const folder = scratchFolder();
const storage = await Storage.start();
afterAll(() => storage.close());

const stores = {
  memory: async () => new MemoryStore(),
  folder: async () => new FolderStore(join(folder, randomUUID())),
  s3: async () => {
    const Bucket = randomUUID();
    await storage.s3.send(new CreateBucketCommand({ Bucket }));
    return new S3Store(storage.s3, Bucket);
  },
};

describe.each(Object.keys(stores))('the %s store', (name) => {
  let store: Store;
  beforeEach(async () => {
    store = await stores[name]();
  });
  const put = (key, text, condition?) => store.put(key, Buffer.from(text), condition);
  const read = async (key) => Buffer.from((await store.get(key)).body).toString();

  test('has nothing under a key that was never written', async () => {
    expect(await store.get('a/b')).toBeUndefined();
    expect(await store.list('a/')).toEqual([]);
  });

  test('returns every byte, and an empty body too', async () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, index) => index);
    await store.put('a/bytes', bytes);
    await put('a/empty', '');
    expect([...(await store.get('a/bytes')).body]).toEqual([...bytes]);
    expect(await read('a/empty')).toBe('');
  });

  test('keeps keys with spaces, accents and markup', async () => {
    const key = 'inbox/São João/plan 1+2 & <3> 100%.json';
    await put(key, 'x');
    expect(await store.list('inbox/São ')).toEqual([key]);
    expect(await read(key)).toBe('x');
  });

  test('writes an absent key once', async () => {
    expect(await put('a/b', 'first', 'absent')).toBe(true);
    expect(await put('a/b', 'second', 'absent')).toBe(false);
    expect(await put('a/b', 'first', 'absent')).toBe(false);
    expect(await read('a/b')).toBe('first');
  });

  test('writes over the version that was read, and no other', async () => {
    await put('a/b', 'first');
    const { version } = await store.get('a/b');
    expect(await put('a/b', 'second', { version })).toBe(true);
    expect(await put('a/b', 'third', { version })).toBe(false);
    expect(await read('a/b')).toBe('second');
  });

  test('does not bring a deleted key back by its old version', async () => {
    await put('a/b', 'first');
    const { version } = await store.get('a/b');
    await store.delete(['a/b']);
    expect(await put('a/b', 'second', { version })).toBe(false);
    expect(await store.get('a/b')).toBeUndefined();
  });

  test('lets one of many racers win', async () => {
    const won = await Promise.all(Array.from({ length: 20 }, (_, racer) => put('a/b', `${racer}`, 'absent')));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(await read('a/b')).toBe(`${won.indexOf(true)}`);
  });

  test('loses no concurrent update', async () => {
    const add = () => update(store, 'a/count', (old) => ({ count: (old?.count ?? 0) + 1 }));
    await Promise.all(Array.from({ length: 8 }, add));
    expect((await load(store, 'a/count')).count).toBe(8);
  });

  test('lists by prefix, in order', async () => {
    for (const key of ['a/2', 'ab/1', 'a/10', 'b/1', 'a/3/x']) await put(key, key);
    expect(await store.list('a/')).toEqual(['a/10', 'a/2', 'a/3/x']);
    expect(await store.list('a/1')).toEqual(['a/10']);
  });

  test('lists a page at a time', async () => {
    for (const key of ['a/1', 'a/2', 'a/3', 'a/4', 'b/1']) await put(key, key);
    expect(await store.list('a/', { limit: 2 })).toEqual(['a/1', 'a/2']);
    expect(await store.list('a/', { after: 'a/1', limit: 2 })).toEqual(['a/2', 'a/3']);
    expect(await store.list('a/', { after: 'a/35', limit: 2 })).toEqual(['a/4']);
  });

  test('gives sizes in bytes', async () => {
    await put('a/b', 'é');
    await put('a/empty', '');
    expect([await store.size('a/b'), await store.size('a/empty'), await store.size('a/c')]).toEqual([2, 0, undefined]);
  });

  test('deletes the keys named, whether or not they are there', async () => {
    for (const key of ['a/1', 'a/2']) await put(key, key);
    await store.delete([]);
    await store.delete(['a/1', 'a/3']);
    expect(await store.list('a/')).toEqual(['a/2']);
  });
});
