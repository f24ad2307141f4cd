import * as tolerance from '../../../model/tolerances.ts';
import type { Format } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import { NumberReader, type NumberRule } from '../../../tables/number-reader.ts';
import type { PlantData } from './schema.ts';

/**
 * The files of Araujo et al. (2021), one vector per line: products, periods, subperiods in all and machines;
 * the warehouse; each machine's products; minimum lots; hours; unit times; opening stock; opening backlog; demand;
 * setup times; holding costs; backlog costs; unit costs; setup costs.
 */
export const glspplFormat: Format<PlantData> = {
  name: 'GLSPPL',
  recognises: (text) => /^\s*\d+([ \t]+\d+){3}[ \t]*[\r\n]\s*\S+[ \t]*[\r\n]/.test(text),
  read(text) {
    const file = new NumberReader(text);
    const counts = { whole: true, least: 1 };
    const [productCount, periods, subperiods, machineCount] = file.line(
      'products, periods, subperiods and machines',
      4,
      counts,
    );
    if (subperiods % periods !== 0) file.fail(`${subperiods} subperiods do not divide evenly into ${periods} periods`);
    const [warehouseCapacity] = file.line('the warehouse capacity', 1);
    const eligible = file.repeat(machineCount, (machine) => {
      const products = file.line(`the products of machine ${machine + 1}`, undefined, {
        ...counts,
        most: productCount,
      });
      if (new Set(products).size < products.length) file.fail(`machine ${machine + 1} lists a product twice`);
      return products.map(String);
    });
    const vectors = (what: string, rule?: NumberRule): number[][] =>
      eligible.map(({ length }, machine) => file.line(`the ${what} of machine ${machine + 1}`, length, rule));
    const matrices = (what: string): number[][][] =>
      eligible.map((products, machine) =>
        products.map((from) =>
          file.line(`the ${what} of machine ${machine + 1} from product ${from}`, products.length),
        ),
      );

    const minimumLot = vectors('minimum lots');
    const hours = eligible.map((_, machine) => file.line(`the hours of machine ${machine + 1}`, periods));
    const hoursPerUnit = vectors('unit times', { least: tolerance.tiny });
    const stock = file.line('the opening stock', productCount);
    const backlog = file.line('the opening backlog', productCount);
    const demand = stock.map((_, product) => file.line(`the demand for product ${product + 1}`, periods));
    const setupHours = matrices('setup times');
    const holdingCost = file.line('the holding costs', productCount);
    const backlogCost = file.line('the backlog costs', productCount);
    const unitCost = vectors('unit costs');
    const setupCost = matrices('setup costs');
    file.expectEnd();

    const name = (index: number): string => String(index + 1);
    return {
      periods,
      lotsPerPeriod: subperiods / periods,
      warehouseCapacity,
      products: range(productCount).map((product) => ({
        product: name(product),
        holdingCost: holdingCost[product],
        backlogCost: backlogCost[product],
        openingStock: stock[product],
        openingBacklog: backlog[product],
      })),
      machines: hours.map(([usual], machine) => ({ machine: name(machine), hours: usual })),
      availability: hours.flatMap((own, machine) =>
        own
          .map((hours, period) => ({ machine: name(machine), period: period + 1, hours }))
          .filter(({ hours }) => hours !== own[0]),
      ),
      rates: eligible.flatMap((products, machine) =>
        products.map((product, setup) => ({
          machine: name(machine),
          product,
          hoursPerUnit: hoursPerUnit[machine][setup],
          unitCost: unitCost[machine][setup],
          minimumLot: minimumLot[machine][setup],
        })),
      ),
      changeovers: eligible.flatMap((products, machine) =>
        products.flatMap((from, before) =>
          products
            .map((to, after) => ({
              machine: name(machine),
              from,
              to,
              hours: setupHours[machine][before][after],
              cost: setupCost[machine][before][after],
            }))
            .filter(({ to }) => to !== from),
        ),
      ),
      demand: demand.flatMap((row, product) =>
        row.map((quantity, period) => ({ product: name(product), period: period + 1, quantity })),
      ),
    };
  },
};
