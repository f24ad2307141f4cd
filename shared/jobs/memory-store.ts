import type { Condition, Page, Store, Stored } from './store.ts';

export class MemoryStore implements Store {
  readonly objects = new Map<string, Stored>();
  private versions = 0;

  async get(key: string): Promise<Stored | undefined> {
    return this.objects.get(key);
  }

  async put(key: string, body: Uint8Array, condition?: Condition): Promise<boolean> {
    if (condition && this.objects.get(key)?.version !== (condition === 'absent' ? undefined : condition.version)) {
      return false;
    }
    this.objects.set(key, { body, version: String(++this.versions) });
    return true;
  }

  async list(prefix: string, { after = '', limit }: Page = {}): Promise<string[]> {
    return [...this.objects.keys()]
      .filter((key) => key.startsWith(prefix) && key > after)
      .sort()
      .slice(0, limit);
  }

  async size(key: string): Promise<number | undefined> {
    return this.objects.get(key)?.body.length;
  }

  async delete(keys: string[]): Promise<void> {
    for (const key of keys) this.objects.delete(key);
  }
}
