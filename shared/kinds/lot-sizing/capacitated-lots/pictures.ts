import { loadTable, type MachineLoad } from '../../../planning/answers/load-table.ts';
import { demandRows, unitsByPeriod } from '../../../planning/common-tables.ts';
import type { Picture, Stacks } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { sum } from '../../../support/arrays.ts';
import { hoursTaken, type Rates, withdrawals } from './evaluate.ts';
import type { LotsData, LotsPlan } from './schema.ts';
import { hoursOf } from './shop.ts';

export function pictures(data: LotsData, plan: LotsPlan, rates?: Rates): Picture[] {
  const { products, periods } = data;
  const made = unitsByPeriod(products, periods, plan.lots);
  const loads: MachineLoad[] = [];
  const hoursPictures = hoursTaken(data, made, rates).uses.map(
    ({ resource, production: layers, setups: lost }): Stacks => {
      const available = hoursOf(data, resource);
      const production = available.map((_, period) => sum(layers.map(({ values }) => values[period])));
      if (layers.length > 0) loads.push({ machine: resource ?? 'shop', production, changeovers: lost, available });
      return {
        type: 'stacks',
        title: resource === undefined ? 'Production' : `Production on ${resource}`,
        about: 'The hours that each product takes in each period.',
        unit: 'hours',
        layers: [...layers, { name: 'setups', values: lost, isLoss: true }],
        limit: { name: 'hours available', values: available },
      };
    },
  );
  const opening = products.map(({ product, openingStock }): [string, number] => [product, openingStock]);
  const rowsOf = (units: number[][]): LotsData['demand'] =>
    demandRows(
      products.map(({ product }) => product),
      units,
    );
  const [taken, due] = [withdrawals(data, made), unitsByPeriod(products, periods, data.demand)];
  const consumed = rowsOf(taken.map((units, product) => units.map((all, period) => all - due[product][period])));
  const stock = stockPicture({
    periods,
    opening,
    made: plan.lots,
    used: rowsOf(taken),
    demand: data.demand,
    more: { consumed },
  });
  return [
    ...hoursPictures.filter(({ layers }) => layers.length > 1),
    { ...stock, tables: { ...stock.tables, load: loadTable(loads) } },
  ];
}
