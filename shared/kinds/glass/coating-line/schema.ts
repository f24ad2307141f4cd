import type { Fault } from '../../../support/errors.ts';
import { field, optional } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

export const instanceSchema = {
  // The paper's models grow with the square of the positions, and its longest line has 30.
  scalars: { positions: field.count('The most cathodes that the line holds', 1, 200) },
  tables: {
    layers: {
      about: 'The layers of each product',
      key: ['product', 'layer'],
      columns: {
        product: field.name('Name of the product'),
        layer: field.count('Its number; lower ones are sputtered first', 1),
        metal: field.name('Its metal'),
        volume: field.positive('Thickness times the surface to coat in the run'),
      },
    },
    cathodes: {
      about: 'The types of cathode',
      key: ['cathode'],
      columns: {
        cathode: field.name('Name of the type'),
        metal: field.name('Its metal'),
        volume: field.positive('The metal in one cathode, in the unit of the layers'),
        available: optional(field.count('How many there are; enough if left out')),
      },
    },
  },
} satisfies Schema;

const position = field.count('The place on the line, from 1', 1);

export const planSchema = {
  scalars: {},
  tables: {
    line: {
      about: 'The cathodes, in the order that the glass meets them',
      key: ['position'],
      optional: true,
      columns: { position, cathode: field.nameIn('cathodes', 'The type of cathode') },
    },
    deposits: {
      about: 'What each cathode sputters',
      key: ['position', 'product', 'layer'],
      optional: true,
      columns: {
        position,
        product: field.nameIn('layers', 'The product'),
        layer: field.count('The number of its layer', 1),
        volume: field.amount('How much of the layer'),
      },
    },
  },
} satisfies Schema;

export type CoatingData = DataOf<typeof instanceSchema>;
export type CoatingPlan = DataOf<typeof planSchema>;

export function coatingFaults({ layers, cathodes }: CoatingData): Fault[] {
  const metals = new Set(cathodes.filter(({ available }) => available !== 0).map(({ metal }) => metal));
  return layers.flatMap(({ metal }, row) =>
    metals.has(metal)
      ? []
      : [{ table: 'layers', row, column: 'metal', message: `no cathode of "${metal}" is available` }],
  );
}
