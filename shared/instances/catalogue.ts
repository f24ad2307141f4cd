import type { Kind } from '../planning/kind.ts';
import { InputError, unknownName } from '../support/errors.ts';
import { checkInstance, type Instance } from './instance.ts';

export interface Entry {
  name: string;
  load(): Promise<Kind>;
  /** Files with such a name can be of no other kind. */
  endings?: RegExp;
}

/** A user's module of kinds, compiled to one script, which is how it reaches threads and functions. */
export interface Plugin {
  file: string;
  script: string;
}

/** The kinds that a process knows. Each is loaded on first use, which spares a small solve most of its start-up. */
export class Catalogue {
  private readonly loaded = new Map<string, Promise<Kind>>();

  constructor(
    readonly entries: readonly Entry[],
    readonly plugins: readonly Plugin[] = [],
  ) {}

  get names(): string[] {
    return this.entries.map(({ name }) => name);
  }

  async named(name: string): Promise<Kind> {
    const entry = this.entries.find((each) => each.name === name);
    if (!entry) throw new InputError(`${unknownName('kind', name, this.names).message}; any other needs its plugin`);
    const kind = this.loaded.get(name) ?? entry.load();
    this.loaded.set(name, kind);
    return kind;
  }

  all(): Promise<Kind[]> {
    return Promise.all(this.names.map((name) => this.named(name)));
  }

  /** Those that a file of this name may be of. */
  async candidatesFor(fileName: string): Promise<Kind[]> {
    const owner = this.entries.find(({ endings }) => endings?.test(fileName));
    return owner ? [await this.named(owner.name)] : this.all();
  }

  /** Checks an instance in its JSON form. `kindName` stands in for a missing `kind`. */
  async check(raw: unknown, kindName?: string): Promise<Instance> {
    return checkInstance(await this.named(kindNameOf(raw, kindName)), raw as object);
  }
}

export function kindNameOf(raw: unknown, kindName?: string): string {
  if (typeof raw !== 'object' || raw === null || Array.isArray(raw)) {
    throw new InputError('expected an object with a kind and its tables');
  }
  const { formatVersion = 1, kind = kindName } = raw as Record<string, unknown>;
  if (formatVersion !== 1) {
    throw new InputError(`formatVersion is ${JSON.stringify(formatVersion)}, and this version of Lotfan reads 1`);
  }
  if (typeof kind !== 'string') throw new InputError('"kind" is missing; add it, or give --kind');
  if (kindName && kindName !== kind) throw new InputError(`this instance is of kind ${kind}, not ${kindName}`);
  return kind;
}
