import { groupBy } from '../support/arrays.ts';
import type { Fault } from '../support/errors.ts';
import { listed } from '../support/words.ts';

/** A bill of materials, by names. */
interface Bill {
  products: readonly { product: string }[];
  components: readonly { product: string; component: string }[];
}

/** Each product before its components. Those in or under a circle are left out. */
export function assembliesFirst({ products, components }: Bill): string[] {
  const partsOf = groupBy(components, ({ product }) => product);
  const uses = groupBy(components, ({ component }) => component);
  const order = products.map(({ product }) => product).filter((product) => !uses.has(product));
  for (const product of order) {
    for (const { component } of partsOf.get(product) ?? []) {
      uses.get(component)?.pop();
      if (uses.get(component)?.length === 0) order.push(component);
    }
  }
  return order;
}

export function circleFaults(bill: Bill): Fault[] {
  const sorted = new Set(assembliesFirst(bill));
  const circular = [...new Set(bill.components.map(({ product }) => product))].filter((name) => !sorted.has(name));
  const suspects = listed(circular.map((name) => `"${name}"`));
  return circular.length > 0
    ? [{ table: 'components', message: `some product is made of itself; look among ${suspects}` }]
    : [];
}
