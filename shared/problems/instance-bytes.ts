import { isPackedModel } from '../tables/container.ts';
import { type Instance, isPacked } from './instance.ts';
import { kindNamed, kinds } from './registry.ts';

/** As it is stored and uploaded: JSON, or arrays where it is packed. */
export function instanceBytes(instance: object): Uint8Array {
  const packing = isPacked(instance) && kindNamed(instance.kind).packing;
  return packing ? packing.toBytes(instance as Instance) : Buffer.from(JSON.stringify(instance));
}

/** Undefined for any other bytes. `isOwn` says that they were checked before they were stored. */
export function packedInstanceIn(bytes: Uint8Array, isOwn: boolean): Instance | undefined {
  const packing = kinds.find((kind) => kind.packing)?.packing;
  return isPackedModel(bytes) ? (packing?.fromBytes(bytes, isOwn) as Instance) : undefined;
}
