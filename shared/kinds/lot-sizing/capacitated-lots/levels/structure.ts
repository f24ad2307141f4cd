import { circleFaults } from '../../../../planning/bills.ts';
import type { Fault } from '../../../../support/errors.ts';
import { indexBy } from '../../../../tables/schema.ts';
import type { LotsData } from '../schema.ts';

/** Whether it is Trigeiro's problem, on which the kind's own methods rest. */
export function isSingleLevel({ components, products, furtherLoads }: LotsData): boolean {
  const isPlain = ({ family, resource, backlogCost }: LotsData['products'][number]): boolean =>
    [family, resource, backlogCost].every((entry) => entry === undefined);
  return components.length + furtherLoads.length === 0 && products.every(isPlain);
}

/** By product, its hours for a unit on each resource that it takes. The usual resource has no name. */
export function loadsOf({ products, furtherLoads }: LotsData): Map<string | undefined, number>[] {
  const loads = products.map(({ resource, hoursPerUnit }) => new Map([[resource, hoursPerUnit]]));
  const positionOf = indexBy(products, 'product');
  for (const { product, resource, hoursPerUnit } of furtherLoads) {
    const own = loads[positionOf(product)];
    own.set(resource, (own.get(resource) ?? 0) + hoursPerUnit);
  }
  return loads;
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
  return [...faults, ...circleFaults(data)];
}
