import { difference, type ModelBuilder, type Tags, terms } from '../../model/builder.ts';

/**
 * The first product of a period takes all spare slots, and the others one each (Erdirik-Dogan and Grossmann 2006).
 * `own` are one product's slots, and `assigned` says of each product whether it has any.
 */
export function breakSymmetry(
  builder: ModelBuilder,
  own: number[],
  isAssigned: number,
  assigned: number[],
  tags: Tags,
): void {
  const count = own.length;
  for (const slot of own) builder.atMost(difference(slot, isAssigned), 0, tags);
  builder.atLeast([...terms(own), [-1, isAssigned]], 0, tags);
  builder.atMost([...terms(own), [-count, isAssigned]], 0, tags);
  builder.atLeast([...terms([...own, ...assigned]), [-count, own[0]]], 1, tags);
  builder.atMost([...terms([...own, ...assigned]), [count, own[0]]], 2 * count + 1, tags);
  // The paper counts on changeover costs to keep those slots together. These rows do so whatever the costs.
  for (let slot = 2; slot < count; slot++)
    builder.atMost([...terms([own[0], own[slot]]), [-1, own[slot - 1]]], 1, tags);
}
