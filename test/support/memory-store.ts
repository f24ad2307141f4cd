import { EventEmitter } from 'node:events';
import { MemoryStore as PlainStore } from '../../shared/jobs/memory-store.ts';

export class MemoryStore extends PlainStore {
  writes = new EventEmitter().setMaxListeners(0);

  override async put(key, body, condition?) {
    const writing = super.put(key, body, condition);
    if (this.objects.get(key)?.body === body) this.writes.emit(key);
    return writing;
  }
}
