import * as tolerance from '../../../model/tolerances.ts';
import { changeoverFaults, changeoversTable, demandTable } from '../../../planning/common-tables.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, optional, withDefault } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';

export const instanceSchema = {
  scalars: { periods: field.periods('Number of periods to plan') },
  tables: {
    products: {
      about: 'What is made',
      key: ['product'],
      columns: {
        product: field.name('Name of the product'),
        rate: field.positive('Units that one machine makes in a period'),
        initialMachines: field.count(
          'Machines set up for it at the start; together they are all the machines',
          0,
          100_000,
        ),
      },
    },
    changeovers: changeoversTable,
    demand: demandTable,
    nodes: {
      about: 'A tree of what may happen, a level for each period; leave it empty if the rates are certain',
      key: ['node'],
      optional: true,
      columns: {
        node: field.name('Name of the node'),
        parent: optional(field.nameIn('nodes', 'The node of the period before; none for period 1')),
        probability: withDefault(field.positive('Its chance, once its parent has happened'), 1),
      },
    },
    nodeRates: {
      about: 'Rates that differ from the usual at a node',
      key: ['node', 'product'],
      optional: true,
      columns: {
        node: field.nameIn('nodes', 'The node'),
        product: field.nameIn('products', 'The product'),
        rate: field.amount('Units that one machine makes there'),
      },
    },
    nodeChangeovers: {
      about: 'Changeover costs that differ from the usual at a node',
      key: ['node', 'from', 'to'],
      optional: true,
      columns: { node: field.nameIn('nodes', 'The node'), ...changeoversTable.columns },
    },
  },
} satisfies Schema;

const moment = {
  period: field.period('The period, from 1'),
  node: optional(field.nameIn('nodes', 'The node, if there is a tree')),
};

export const planSchema = {
  scalars: {},
  tables: {
    assignments: {
      about: 'How many machines make each product',
      optional: true,
      columns: { ...moment, product: field.nameIn('products', 'The product'), machines: field.count('Machines') },
    },
    switches: {
      about: 'How many machines are changed over at the start of the period',
      optional: true,
      columns: {
        ...moment,
        from: field.nameIn('products', 'The product before'),
        to: field.nameIn('products', 'The product after'),
        machines: field.count('Machines'),
      },
    },
  },
} satisfies Schema;

export type MillData = DataOf<typeof instanceSchema>;
export type MillPlan = DataOf<typeof planSchema>;

export function millFaults(data: MillData): Fault[] {
  const faults = [
    ...changeoverFaults(
      data.products.map(({ product }) => product),
      data.changeovers,
    ),
    ...treeFaults(data),
  ];
  if (data.products.every(({ initialMachines }) => initialMachines === 0)) {
    faults.push({ table: 'products', message: 'no product has initialMachines, so there are no machines' });
  }
  return faults;
}

function treeFaults({ nodes, periods }: MillData): Fault[] {
  if (nodes.length === 0) return [];
  const table = 'nodes';
  const childrenOf = groupBy(nodes.entries(), ([, { parent }]) => parent);
  const roots = childrenOf.get(undefined) ?? [];
  if (roots.length !== 1)
    return [{ table, message: `exactly one node must have no parent, but ${roots.length} have none` }];
  const faults: Fault[] = [];
  const unreached = new Set(nodes.keys());
  for (let period = 1, level = roots; level.length > 0; period++) {
    level = level.flatMap(([row, { node, probability }]) => {
      unreached.delete(row);
      const children = childrenOf.get(node) ?? [];
      const total = sum(children.map(([, child]) => child.probability));
      const complain = (message: string): number => faults.push({ table, row, message: `"${node}" ${message}` });
      if (period === 1 && probability !== 1) complain('is the root, so its probability is 1');
      if (period === periods + 1) complain(`lies past the last period, ${periods}`);
      if (period < periods && children.length === 0)
        complain(`is in period ${period} of ${periods}, but has no children`);
      if (children.length > 0 && Math.abs(total - 1) > tolerance.probability)
        complain(`has children whose probabilities add up to ${Number(total.toPrecision(6))}, not 1`);
      return children;
    });
  }
  for (const row of unreached)
    faults.push({ table, row, message: `the parents of "${nodes[row].node}" run in a circle` });
  return faults;
}
