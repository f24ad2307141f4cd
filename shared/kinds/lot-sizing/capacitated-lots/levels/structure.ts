import { groupBy } from '../../../../support/arrays.ts';
import type { Fault } from '../../../../support/errors.ts';
import { listed } from '../../../../support/words.ts';
import type { LotsData } from '../schema.ts';

/** Whether it is Trigeiro's problem, on which the kind's own methods rest. */
export function isSingleLevel({ components, products }: LotsData): boolean {
  const isPlain = ({ family, resource, backlogCost }: LotsData['products'][number]): boolean =>
    [family, resource, backlogCost].every((entry) => entry === undefined);
  return components.length === 0 && products.every(isPlain);
}

/** Each product before its components. Those in or under a circle are left out. */
export function assembliesFirst({ products, components }: LotsData): string[] {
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

export function levelFaults(data: LotsData): Fault[] {
  const parts = new Set(data.components.map(({ component }) => component));
  const faults = data.products.flatMap(({ product, backlogCost }, row): Fault[] =>
    backlogCost !== undefined && parts.has(product)
      ? [
          {
            table: 'products',
            row,
            column: 'backlogCost',
            message: `"${product}" is a component, and only end products may be late`,
          },
        ]
      : [],
  );
  const sorted = new Set(assembliesFirst(data));
  const circular = [...new Set(data.components.map(({ product }) => product))].filter(
    (product) => !sorted.has(product),
  );
  if (circular.length > 0) {
    faults.push({
      table: 'components',
      message: `some product is made of itself; look among ${listed(circular.map((name) => `"${name}"`))}`,
    });
  }
  return faults;
}
