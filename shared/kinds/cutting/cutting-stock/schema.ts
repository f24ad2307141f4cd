import {
  alsoCalled,
  type Field,
  field,
  measuredIn,
  numberedIfEmpty,
  optional,
  withDefault,
} from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

export const mostPieces = 10_000_000;

/** Each holds for all stock as a setting, and for one stock as a column. */
const sawFields = {
  kerf: alsoCalled(optional(field.amount('Width that the blade takes between two pieces')), 'saw kerf', 'blade'),
  trim: alsoCalled(optional(field.amount('Width lost from each roll, at both ends together')), 'edge trim', 'end trim'),
  minimumOffcut: alsoCalled(
    measuredIn(optional(field.amount('Least width of a rest that is worth keeping')), 'length'),
    'min offcut',
    'minimum remnant',
    'min remnant',
  ),
};

const material = (about: string): Field<string | undefined> =>
  alsoCalled(optional(field.name(about)), 'species', 'grade', 'profile');

export const instanceSchema = {
  scalars: sawFields,
  tables: {
    stock: {
      about: 'The rolls, bars or boards to cut from',
      columns: {
        stock: numberedIfEmpty(field.name('Name of the roll')),
        width: field.positive('Its width or length, in the unit of the orders'),
        cost: withDefault(field.amount('Cost of one roll; 0 for an offcut'), 1),
        available: optional(field.count('Most rolls that may be cut; no limit if left out')),
        material: material('What it is made of'),
        ...sawFields,
      },
    },
    orders: {
      about: 'The pieces to cut',
      addsUp: 'demand',
      columns: {
        order: numberedIfEmpty(field.name('Name of the order; several lines may share it')),
        width: field.positive('Width or length of one piece'),
        demand: field.count('Pieces needed', 0, mostPieces),
        material: material('What it must be cut from'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    patterns: {
      about: 'The ways in which rolls are cut',
      key: ['pattern'],
      optional: true,
      columns: {
        pattern: field.name('Name of the pattern'),
        stock: optional(field.name('The roll that it is cut from; may be left out if there is only one')),
        rolls: field.count('Rolls cut this way'),
        waste: optional(field.amount('Width lost on each roll, with kerf and trim')),
        offcut: measuredIn(optional(field.amount('Width of the rest that is kept from each roll')), 'length'),
        material: optional(field.name('What the roll is made of; may be left out if its stock says so')),
      },
    },
    cuts: {
      about: 'The pieces in each pattern',
      optional: true,
      columns: {
        pattern: field.name('The pattern'),
        width: field.positive('Width of the piece'),
        count: field.count('Pieces of this width on each roll'),
        order: optional(field.name('The order that they are for; if left out, any of this width')),
      },
    },
  },
} satisfies Schema;

export type CuttingData = DataOf<typeof instanceSchema>;
export type CuttingPlan = DataOf<typeof planSchema>;

export type Order = CuttingData['orders'][number];
