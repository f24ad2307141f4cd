import { InputError } from '../support/errors.ts';

// A mark, the length of a JSON header, the header, and then arrays at multiples of 8 bytes, so that they can be used in
// place. Numbers are little-endian.

const mark = Buffer.from('LOTFAN\0\x01', 'latin1');
const types = { Float64Array, Int32Array, Uint8Array };
export type Arrays = Record<string, Float64Array | Int32Array | Uint8Array>;

interface Header {
  facts: unknown;
  arrays: [name: string, type: keyof typeof types, length: number][];
}

const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;

export function isPackedModel(bytes: Uint8Array): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

export function toContainer(facts: object, arrays: Arrays): Uint8Array {
  const listed = Object.entries(arrays).map(([name, array]) => [
    name,
    array instanceof Uint8Array ? 'Uint8Array' : array.constructor.name,
    array.length,
  ]);
  const header = Buffer.from(JSON.stringify({ facts, arrays: listed }));
  const parts = [mark, Uint32Array.of(header.length, 0), header, ...Object.values(arrays)];
  const bytes = new Uint8Array(parts.reduce((size, part) => size + aligned(part.byteLength), 0));
  let offset = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
    offset += aligned(byteLength);
  }
  return bytes;
}

export function damagedContainer(): InputError {
  return new InputError('this packed model is damaged or cut short');
}

/** The arrays are views of `given`. */
export function fromContainer(given: Uint8Array): { facts: unknown; arrays: Arrays } {
  const bytes = given.byteOffset % 8 === 0 ? given : new Uint8Array(given);
  let offset = bytes.byteOffset + mark.length;
  const take = (type: keyof typeof types, length: number): Arrays[string] => {
    const array = new types[type](bytes.buffer as ArrayBuffer, offset, length);
    offset += aligned(array.byteLength);
    if (offset > bytes.byteOffset + bytes.length) throw damagedContainer();
    return array;
  };
  try {
    const [headerLength] = take('Int32Array', 2);
    const { facts, arrays }: Header = JSON.parse(Buffer.from(take('Uint8Array', headerLength)).toString());
    return { facts, arrays: Object.fromEntries(arrays.map(([name, type, length]) => [name, take(type, length)])) };
  } catch {
    throw damagedContainer();
  }
}
