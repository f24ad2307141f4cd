import { periodLengths } from '../../../planning/horizon.ts';
import type { Measures } from '../../../planning/measures.ts';
import { limits } from '../../../support/limits.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

const machine = field.nameIn('machines', 'The machine');
const product = field.nameIn('products', 'The product');
const quantity = field.amount('Units');
const orNothing = (about: string) => withDefault(field.amount(about), 0);

export const instanceSchema = {
  scalars: {
    periods: field.periods('Periods to plan'),
    start: optional(field.date('The first day of period 1. With it, any date stands for its period')),
    periodLength: withDefault(field.choice('How long a period is', periodLengths), 'week'),
    frozenPeriods: withDefault(field.count('In so many first periods, only the frozen lots are made'), 0),
    moveCost: orNothing('Cost of moving, dropping or resizing a lot of table previous'),
  },
  tables: {
    products: {
      about: 'Everything that is kept in stock: finished goods, intermediates and materials',
      key: ['product'],
      columns: {
        product: field.name('Its name'),
        holdingCost: field.amount('Per unit in stock at the end of a period'),
        backlogCost: optional(field.amount('Per unit late at the end of a period; without it nothing may be late')),
        openingStock: orNothing('Units at the start'),
        safetyStock: orNothing('Units that should be in stock at the end of every period'),
        safetyCost: optional(field.amount('Per missing unit of safety stock and period; else ten times holdingCost')),
        family: optional(field.name('Its family, for changeovers')),
        leadTime: withDefault(field.count('Periods until a lot or a purchase enters stock', 0, limits.periods), 0),
        shelfLife: optional(field.count('A unit is used at most so many periods after it enters stock')),
        wasteCost: orNothing('Per unit thrown away'),
        purchaseCost: optional(field.amount('Per unit bought; without it none can be')),
      },
    },
    machines: {
      about: 'Lines, cookers, presses: whatever makes one product at a time',
      key: ['machine'],
      columns: {
        machine: field.name('Its name'),
        hours: optional(field.amount('Hours in a period, unless it has shifts')),
        setUpFor: optional(
          field.nameIn('products', 'What it is set up for at the start; else its first setup is free'),
        ),
        overtimeHours: orNothing('The most overtime in a period'),
        overtimeCost: orNothing('Per hour of overtime'),
      },
    },
    shifts: {
      about: 'When a machine works, in place of its hours',
      optional: true,
      columns: {
        machine,
        days: field.weekdays('Such as Mon-Fri, or Mon, Wed'),
        from: field.time('When the shift begins'),
        to: field.time('When it ends, on the next day if that is no later'),
      },
    },
    availability: {
      about: 'Periods in which a machine has other hours than usual',
      key: ['machine', 'period'],
      optional: true,
      columns: { machine, period: field.when('The period'), hours: field.amount('Its hours in that period') },
    },
    rates: {
      about: 'What each machine can make',
      key: ['machine', 'product'],
      columns: {
        machine,
        product,
        hoursPerUnit: field.positive('Hours to make one unit'),
        unitCost: orNothing('Per unit made'),
        minimumLot: orNothing('The least that a run makes, over all its periods'),
        lotMultiple: optional(field.amount('Every lot is a whole number of batches of this size')),
        setupHours: orNothing('Hours to change to this product, where table changeovers has no row'),
        setupCost: orNothing('The cost of that'),
      },
    },
    changeovers: {
      about: 'Between products or families. The most specific row holds',
      key: ['machine', 'from', 'to'],
      optional: true,
      columns: {
        machine: optional(field.nameIn('machines', 'The machine; else all')),
        from: field.name('The product or family before'),
        to: field.name('The product or family after'),
        hours: field.amount('Hours that it takes'),
        cost: field.amount('Its cost'),
      },
    },
    components: {
      about: 'The bill of materials',
      key: ['product', 'component'],
      optional: true,
      sparse: true,
      columns: {
        product,
        component: field.nameIn('products', 'What goes into it'),
        quantity: field.amount('Units of the component in one unit of the product'),
      },
    },
    demand: {
      about: 'Orders and forecasts. Rows add up',
      key: ['product', 'period', 'order', 'customer'],
      addsUp: 'quantity',
      optional: true,
      columns: {
        product,
        period: field.when('Due at the end of this period'),
        quantity,
        order: optional(field.name('The order')),
        customer: optional(field.name('Who ordered it')),
      },
    },
    receipts: {
      about: 'What is already on its way',
      key: ['product', 'period'],
      addsUp: 'quantity',
      optional: true,
      columns: { product, period: field.when('When it enters stock'), quantity },
    },
    agedStock: {
      about: 'The part of the opening stock that has used up some of its shelf life',
      optional: true,
      columns: { product, age: field.count('It entered stock so many periods before period 1', 1), quantity },
    },
    frozen: {
      about: "Lots that are decided. They open their machine's sequence, in this order",
      optional: true,
      columns: { machine, period: field.when('When it is made'), product, quantity },
    },
    previous: {
      about: 'The lots of the last plan, for moveCost',
      optional: true,
      columns: { machine, period: field.when('When it was to be made'), product, quantity },
    },
  },
} satisfies Schema;

const period = field.period('The period, from 1');

export const planSchema = {
  scalars: {},
  tables: {
    lots: {
      about: 'In production order. A lot of 0 sets the machine up for the next period',
      optional: true,
      columns: { machine, period, product, quantity: field.number('Units') },
    },
    purchases: {
      about: 'What to buy, in the period in which it is ordered',
      optional: true,
      columns: { product, period, quantity },
    },
    waste: {
      about: 'What is thrown away, at the end of the period',
      optional: true,
      columns: { product, period, quantity },
    },
  },
} satisfies Schema;

const perUnit = { money: 1, quantity: -1 };

/** Shifts tie the hours to the clock. */
export const measures: Measures = {
  free: ['quantity', 'money'],
  columns: {
    'components.quantity': {},
    lotMultiple: { quantity: 1 },
    safetyCost: perUnit,
    wasteCost: perUnit,
    purchaseCost: perUnit,
    moveCost: { money: 1 },
    overtimeHours: { hours: 1 },
    overtimeCost: { money: 1, hours: -1 },
  },
};

export type PlantData = DataOf<typeof instanceSchema>;
type PlanTables = DataOf<typeof planSchema>;
export type PlantPlan = Pick<PlanTables, 'lots'> & Partial<PlanTables>;
