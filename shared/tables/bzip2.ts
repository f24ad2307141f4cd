import bzip2 from 'seek-bzip';
import { InputError } from '../support/errors.ts';
import { limits, tooLargeUnpacked } from '../support/limits.ts';

export function bunzipped(packed: Uint8Array): Uint8Array {
  let [bytes, length] = [new Uint8Array(2 ** 16), 0];
  const writeByte = (byte: number): void => {
    if (length === limits.unpackedBytes) throw tooLargeUnpacked();
    if (length === bytes.length) {
      const old = bytes;
      bytes = new Uint8Array(2 * length);
      bytes.set(old);
    }
    bytes[length++] = byte;
  };
  try {
    bzip2.decode(packed, { writeByte }, true);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('this bzip2 file is damaged or cut short');
  }
  return bytes.subarray(0, length);
}
