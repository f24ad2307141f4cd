export interface Stored {
  body: Uint8Array;
  /** Changes whenever the body does. */
  version: string;
}

/** `absent` writes only a new key; a version writes only over that version. */
export type Condition = 'absent' | { version: string };

export interface Page {
  /** Only keys that sort after this one. */
  after?: string;
  limit?: number;
}

/** Where all state lives: a folder on a laptop, a bucket in the cloud. Writes are atomic. */
export interface Store {
  get(key: string): Promise<Stored | undefined>;
  /** False if the condition does not hold. */
  put(key: string, body: Uint8Array, condition?: Condition): Promise<boolean>;
  /** The keys that start with `prefix`, in ascending order. */
  list(prefix: string, page?: Page): Promise<string[]>;
  /** In bytes, without fetching the body. */
  size(key: string): Promise<number | undefined>;
  delete(keys: string[]): Promise<void>;
}

export type Access = 'get' | 'size' | 'list' | 'put' | 'delete';

/** The same store, with every call passing through `around`. */
export function wrapStore(
  store: Store,
  around: <Value>(call: () => Promise<Value>, access: Access) => Promise<Value>,
): Store {
  return {
    get: (key) => around(() => store.get(key), 'get'),
    size: (key) => around(() => store.size(key), 'size'),
    list: (prefix, page) => around(() => store.list(prefix, page), 'list'),
    put: (key, body, condition) => around(() => store.put(key, body, condition), 'put'),
    delete: (keys) => around(() => store.delete(keys), 'delete'),
  };
}
