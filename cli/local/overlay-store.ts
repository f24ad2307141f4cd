import { MemoryStore } from '../../shared/jobs/memory-store.ts';
import type { Condition, Page, Store, Stored } from '../../shared/jobs/store.ts';
import { diskFault } from '../disk-faults.ts';

/**
 * A disk's store with memory in front. Scratch objects stay there, since their workers end with the process anyway.
 * With `onDiskFault`, so does whatever the disk refuses, and a solve can still give its plan.
 */
export class OverlayStore implements Store {
  private readonly memory = new MemoryStore();

  constructor(
    private readonly disk: Store,
    private readonly onDiskFault?: (cause: string) => void,
  ) {}

  get(key: string): Promise<Stored | undefined> {
    return this.holder(key).get(key);
  }

  size(key: string): Promise<number | undefined> {
    return this.holder(key).size(key);
  }

  async put(key: string, body: Uint8Array, condition?: Condition): Promise<boolean> {
    if (key.startsWith('scratch/') || this.memory.objects.has(key)) return this.memory.put(key, body, condition);
    try {
      return await this.disk.put(key, body, condition);
    } catch (error) {
      const cause = diskFault(error);
      if (!cause || !this.onDiskFault) throw error;
      this.onDiskFault(cause);
      const stored = await this.disk.get(key);
      if (stored && !this.memory.objects.has(key)) this.memory.objects.set(key, stored);
      return this.memory.put(key, body, condition);
    }
  }

  async list(prefix: string, page: Page = {}): Promise<string[]> {
    const both = await Promise.all([this.memory.list(prefix, page), this.disk.list(prefix, page)]);
    return [...new Set(both.flat())].sort().slice(0, page.limit);
  }

  async delete(keys: string[]): Promise<void> {
    const onDisk = keys.filter((key) => !this.memory.objects.has(key));
    await this.memory.delete(keys);
    await this.disk.delete(onDisk);
  }

  private holder(key: string): Store {
    return this.memory.objects.has(key) ? this.memory : this.disk;
  }
}
