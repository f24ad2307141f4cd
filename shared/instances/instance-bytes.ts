import type { Kind } from '../planning/kind.ts';
import { damagedContainer, fromContainer, isPackedModel } from '../tables/container.ts';
import type { Catalogue } from './catalogue.ts';
import type { Instance } from './instance.ts';

/** As it is stored and uploaded: JSON, or arrays where it is packed. */
export function instanceBytes({ packing }: Pick<Kind, 'packing'>, instance: object): Uint8Array {
  return packing?.isPacked(instance) ? packing.toBytes(instance as Instance) : Buffer.from(JSON.stringify(instance));
}

/** Undefined for any other bytes. `isOwn` says that they were checked before they were stored. */
export async function packedInstanceIn(
  catalogue: Catalogue,
  bytes: Uint8Array,
  isOwn: boolean,
): Promise<Instance | undefined> {
  if (!isPackedModel(bytes)) return undefined;
  const { kind } = Object(fromContainer(bytes).facts);
  const packing = catalogue.names.includes(kind) && (await catalogue.named(kind)).packing;
  if (!packing) throw damagedContainer();
  return packing.fromBytes(bytes, isOwn) as Instance;
}
