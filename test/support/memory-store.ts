import { EventEmitter } from 'node:events';
import type { Store } from '../../shared/jobs/store.ts';

export class MemoryStore implements Store {
  objects = new Map();
  writes = new EventEmitter().setMaxListeners(0);
  versions = 0;

  async get(key) {
    return this.objects.get(key);
  }

  async put(key, body, condition?) {
    if (condition && this.objects.get(key)?.version !== condition.version) return false;
    this.objects.set(key, { body, version: String(++this.versions) });
    this.writes.emit(key);
    return true;
  }

  async list(prefix, { after = '', limit = Infinity } = {}) {
    return [...this.objects.keys()]
      .filter((key) => key.startsWith(prefix) && key > after)
      .sort()
      .slice(0, limit);
  }

  async size(key) {
    return this.objects.get(key)?.body.length;
  }

  async delete(keys) {
    for (const key of keys) this.objects.delete(key);
  }

  watch(key, listener) {
    this.writes.on(key, listener);
    return () => this.writes.off(key, listener);
  }
}
