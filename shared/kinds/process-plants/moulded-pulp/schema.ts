import { changeoverFaults, changeoversTable, demandTable } from '../../../planning/common-tables.ts';
import { sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

/** Widths are whole, so "no room for another mould" needs no tolerance. */
const width = (about: string) => field.count(`${about}, in whole millimetres`, 1, 100_000);

export const instanceSchema = {
  scalars: {
    periods: field.periods('Number of periods to plan'),
    hoursPerPeriod: withDefault(field.positive('Length of a period in hours'), 168),
    runsPerPeriod: withDefault(field.count('The most runs in a period', 1, 100), 4),
    speed: field.positive('Rotations in an hour; each mould makes one unit in a rotation'),
    faceWidth: width('Width of a face of the machine'),
    conveyorWidth: width('Width of a conveyor'),
    stopHours: field.amount('Hours lost whenever the line stops for a new pattern'),
    stopCost: field.amount('Cost of such a stop'),
  },
  tables: {
    products: {
      about: 'What the line makes, each with moulds of its own',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        width: width('Width of its mould'),
        moulds: field.count('How many of its moulds there are'),
        mouldHours: field.amount('Hours to attach or detach one mould'),
        mouldCost: field.amount('Cost of attaching or detaching one mould'),
        holdingCost: field.amount('Cost of a unit in stock at the end of a period'),
        backlogCost: field.amount('Cost of a unit owed at the end of a period'),
        openingStock: withDefault(field.amount('Units in stock at the start'), 0),
      },
    },
    conveyors: {
      about: 'The conveyors behind the machine',
      key: ['conveyor'],
      columns: {
        conveyor: field.name('Name of the conveyor'),
        faces: field.count('How many faces of the machine unload on it', 1, 100),
      },
    },
    arrangements: {
      about: 'The ways to divide a conveyor into lanes: a row for each width of lane',
      key: ['arrangement', 'width'],
      columns: {
        arrangement: field.name('Name of the arrangement'),
        width: width('Width of a lane'),
        lanes: field.count('How many lanes have that width', 1, 100),
      },
    },
    changeovers: {
      ...changeoversTable,
      about: 'One row for each ordered pair of arrangements',
      columns: {
        from: field.nameIn('arrangements', 'The arrangement before'),
        to: field.nameIn('arrangements', 'The arrangement after'),
        hours: field.amount('Hours lost for one conveyor'),
        cost: field.amount('Cost for one conveyor'),
      },
    },
    incompatible: {
      about: 'Pairs of products that cannot be made at the same time',
      key: ['product', 'other'],
      optional: true,
      columns: {
        product: field.nameIn('products', 'One product'),
        other: field.nameIn('products', 'The other'),
      },
    },
    demand: demandTable,
    calendar: {
      about: 'Periods with other hours than the usual',
      key: ['period'],
      optional: true,
      columns: { period: field.period('The period, from 1'), hours: field.amount('Hours for runs and setups') },
    },
  },
} satisfies Schema;

const pattern = field.name('Name of the pattern');
const conveyor = field.nameIn('conveyors', 'The conveyor');
const product = field.nameIn('products', 'The product');

export const planSchema = {
  scalars: {},
  tables: {
    runs: {
      about: 'The patterns in the order in which they run; a run of 0 hours only holds a setup',
      optional: true,
      columns: { period: field.period('The period, from 1'), pattern, hours: field.number('Hours of production') },
    },
    lanes: {
      about: 'What each conveyor carries in each pattern',
      key: ['pattern', 'conveyor', 'product'],
      optional: true,
      columns: {
        pattern,
        conveyor,
        arrangement: field.nameIn('arrangements', "The conveyor's arrangement"),
        product,
        lanes: field.count('How many lanes the product has', 1),
      },
    },
    moulds: {
      about: 'What each face holds in each pattern',
      key: ['pattern', 'conveyor', 'face', 'product'],
      optional: true,
      columns: {
        pattern,
        conveyor,
        face: field.count("Which of the conveyor's faces, from 1", 1),
        product,
        moulds: field.count('How many moulds of the product', 1),
      },
    },
  },
} satisfies Schema;

export type PulpData = DataOf<typeof instanceSchema>;
export type PulpPlan = DataOf<typeof planSchema>;

export function arrangementNames({ arrangements }: PulpData): string[] {
  return [...new Set(arrangements.map(({ arrangement }) => arrangement))];
}

/** The search's LP has a row for each product and period, and its dense inverse takes 8 bytes per row squared. */
const mostProductPeriods = 2000;

export function pulpFaults(data: PulpData): Fault[] {
  const { faceWidth, conveyorWidth, arrangements } = data;
  const names = arrangementNames(data);
  const faults = changeoverFaults(names, data.changeovers);
  if (data.periods * data.products.length > mostProductPeriods) {
    const size = `${data.periods} periods of ${data.products.length} products`;
    faults.push({ column: 'periods', message: `${size} are too many; together they may make ${mostProductPeriods}` });
  }
  if (conveyorWidth > faceWidth)
    faults.push({ column: 'conveyorWidth', message: `${conveyorWidth} is wider than a face, ${faceWidth}` });
  for (const name of names) {
    const rows = arrangements.filter(({ arrangement }) => arrangement === name);
    const needed = sum(rows.map(({ width, lanes }) => width * lanes));
    const message = `the lanes of "${name}" are ${needed} wide together, and a conveyor only ${conveyorWidth}`;
    if (needed > conveyorWidth) faults.push({ table: 'arrangements', row: arrangements.indexOf(rows[0]), message });
  }
  data.products.forEach(({ product, width }, row) => {
    const message = `no arrangement has a lane of width ${width} for "${product}"`;
    if (!arrangements.some((lane) => lane.width === width))
      faults.push({ table: 'products', row, column: 'width', message });
  });
  data.incompatible.forEach(({ product, other }, row) => {
    if (product === other) faults.push({ table: 'incompatible', row, message: `"${product}" is paired with itself` });
  });
  return faults;
}
