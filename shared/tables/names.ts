/** Millions of names in two arrays, which take a fifth of the memory of strings and can be shared between threads. */
export class Names {
  /** An open hash table of positions plus one, made on first use. */
  private slots?: Int32Array;
  private readonly text: Buffer;

  /** Name `k` is the UTF-8 from `starts[k]` up to `starts[k + 1]`. */
  constructor(
    readonly bytes: Uint8Array,
    readonly starts: Int32Array,
  ) {
    this.text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  static of(names: readonly string[]): Names {
    const starts = new Int32Array(names.length + 1);
    for (const [position, name] of names.entries()) starts[position + 1] = starts[position] + Buffer.byteLength(name);
    const bytes = Buffer.alloc(starts[names.length]);
    for (const [position, name] of names.entries()) bytes.write(name, starts[position]);
    return new Names(bytes, starts);
  }

  get length(): number {
    return this.starts.length - 1;
  }

  at(position: number): string {
    return this.text.toString('utf8', this.starts[position], this.starts[position + 1]);
  }

  all(): string[] {
    return Array.from({ length: this.length }, (_, position) => this.at(position));
  }

  /** The first with that name, or -1. */
  indexOf(name: string): number {
    this.slots ??= this.hashAll();
    const { slots, text, starts } = this;
    const wanted = Buffer.from(name);
    for (let slot = hash(wanted, 0, wanted.length) % slots.length; slots[slot] > 0; slot = (slot + 1) % slots.length) {
      if (wanted.compare(text, starts[slots[slot] - 1], starts[slots[slot]]) === 0) return slots[slot] - 1;
    }
    return -1;
  }

  private hashAll(): Int32Array {
    const slots = new Int32Array(2 * this.length + 1);
    for (let position = 0; position < this.length; position++) {
      let slot = hash(this.bytes, this.starts[position], this.starts[position + 1]) % slots.length;
      while (slots[slot] > 0) slot = (slot + 1) % slots.length;
      slots[slot] = position + 1;
    }
    return slots;
  }
}

/** FNV-1a. */
function hash(bytes: Uint8Array, from: number, to: number): number {
  let value = 0x811c9dc5;
  for (let at = from; at < to; at++) value = Math.imul(value ^ bytes[at], 0x01000193);
  return value >>> 0;
}
