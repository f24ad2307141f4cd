const arrayTypes = { Float64Array, Int32Array, Int8Array, Uint8Array };
type ArrayType = keyof typeof arrayTypes;

/** JSON that also carries typed arrays and infinities, which tasks and checkpoints are full of. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_key, entry) => {
    if (typeof entry === 'number') return Number.isFinite(entry) ? entry : { $number: String(entry) };
    if (!ArrayBuffer.isView(entry)) return entry;
    const bytes = Buffer.from(entry.buffer, entry.byteOffset, entry.byteLength);
    return { $array: entry.constructor.name, base64: bytes.toString('base64') };
  });
}

export function decode<Value>(text: string): Value {
  return revive(JSON.parse(text)) as Value;
}

/** A walk after parsing is several times faster than a reviver. */
function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const entries = value as Record<string, unknown>;
  if (typeof entries.$number === 'string') return Number(entries.$number);
  if (typeof entries.$array === 'string') {
    // The copy is aligned, which a slice of Node's buffer pool need not be.
    const { buffer } = new Uint8Array(Buffer.from(entries.base64 as string, 'base64'));
    return new arrayTypes[entries.$array as ArrayType](buffer);
  }
  for (const key of Object.keys(entries)) if (typeof entries[key] === 'object') entries[key] = revive(entries[key]);
  return value;
}
