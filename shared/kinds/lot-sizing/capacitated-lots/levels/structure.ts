import { circleFaults } from '../../../../planning/bills.ts';
import type { Fault } from '../../../../support/errors.ts';
import type { LotsData } from '../schema.ts';

/** Whether it is Trigeiro's problem, on which the kind's own methods rest. */
export function isSingleLevel({ components, products }: LotsData): boolean {
  const isPlain = ({ family, resource, backlogCost }: LotsData['products'][number]): boolean =>
    [family, resource, backlogCost].every((entry) => entry === undefined);
  return components.length === 0 && products.every(isPlain);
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
