import { changeoverFaults, changeoversTable, demandTable, missingPairs } from '../../../planning/common-tables.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, withDefault } from '../../../tables/fields.ts';
import { type DataOf, indexBy, type Schema } from '../../../tables/schema.ts';
import { instanceSchema as lines } from '../../lot-sizing/parallel-lines/index.ts';

export { type LinesPlan as DrinksPlan, planSchema } from '../../lot-sizing/parallel-lines/index.ts';

const { products, machines, availability, rates } = lines.tables;

export const instanceSchema = {
  scalars: {
    periods: lines.scalars.periods,
    lotsPerPeriod: field.count('Most tankfuls that a machine fills in one period', 1, 100),
    changeoverCosts: withDefault(
      field.choice("Whether a changeover costs the larger of the line's and the tank's cost, or their sum", [
        'larger',
        'sum',
      ]),
      'larger',
    ),
  },
  tables: {
    syrups: {
      about: 'What the tanks mix',
      key: ['syrup'],
      columns: {
        syrup: field.name('Name of the syrup'),
        minimumLitres: withDefault(field.amount('Fewest litres in a tankful'), 0),
      },
    },
    products: {
      ...products,
      columns: {
        ...products.columns,
        syrup: field.nameIn('syrups', 'Its syrup'),
        litresPerUnit: field.positive('Litres of syrup in one unit'),
      },
    },
    machines: {
      about: 'The filling lines, each with a tank of its own',
      key: ['machine'],
      columns: {
        ...machines.columns,
        tankLitres: field.positive('Most litres in a tankful'),
        openingProduct: field.nameIn('products', 'The product that it is set up for at the start'),
      },
    },
    availability,
    rates: {
      ...rates,
      columns: {
        machine: rates.columns.machine,
        product: rates.columns.product,
        hoursPerUnit: rates.columns.hoursPerUnit,
      },
    },
    changeovers: {
      ...changeoversTable,
      about: "The line's part of a changeover, for each ordered pair of products that share a machine",
      columns: { ...changeoversTable.columns, hours: field.amount('Hours to adjust the line') },
    },
    syrupChangeovers: {
      about: "The tank's part, for each ordered pair of syrups that share a machine, and from each syrup to itself",
      key: ['from', 'to'],
      columns: {
        from: field.nameIn('syrups', 'The syrup before'),
        to: field.nameIn('syrups', 'The syrup after'),
        hours: field.amount('Hours to clean and fill the tank'),
        cost: field.amount('Cost of doing so'),
      },
    },
    demand: demandTable,
    cover: {
      ...demandTable,
      addsUp: undefined,
      about: "Stock to keep at the end of a period, such as the next one's demand; what is not listed is 0",
      columns: { ...demandTable.columns, period: field.period('The period, from 1') },
    },
  },
} satisfies Schema;

export type PlantData = DataOf<typeof instanceSchema>;

export function plantFaults(data: PlantData): Fault[] {
  const faults = changeoverFaults([], data.changeovers);
  const [productNamed, syrupNamed] = [indexBy(data.products, 'product'), indexBy(data.syrups, 'syrup')];
  const refilled = new Set(data.syrupChangeovers.filter(({ from, to }) => from === to).map(({ from }) => from));
  data.machines.forEach(({ machine, openingProduct, tankLitres }, row) => {
    const filled = data.rates.filter((rate) => rate.machine === machine).map(({ product }) => product);
    const syrups = [...new Set(filled.map((product) => data.products[productNamed(product)].syrup))];
    const lacks = (table: string, pairs: string[]): void => {
      for (const pair of pairs) faults.push({ table, message: `machine "${machine}" lacks the changeover ${pair}` });
    };
    lacks('changeovers', missingPairs(filled, data.changeovers));
    lacks('syrupChangeovers', [
      ...missingPairs(syrups, data.syrupChangeovers),
      ...syrups.filter((syrup) => !refilled.has(syrup)).map((syrup) => `from "${syrup}" to itself`),
    ]);
    if (!filled.includes(openingProduct)) {
      const message = `"${machine}" has no rate for "${openingProduct}"`;
      faults.push({ table: 'machines', row, column: 'openingProduct', message });
    }
    for (const syrup of syrups) {
      const { minimumLitres } = data.syrups[syrupNamed(syrup)];
      const message = `${tankLitres} is less than the smallest tankful of "${syrup}", ${minimumLitres}`;
      if (minimumLitres > tankLitres) faults.push({ table: 'machines', row, column: 'tankLitres', message });
    }
  });
  return faults;
}
