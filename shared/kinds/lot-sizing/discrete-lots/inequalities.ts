import type { Separator } from '../../../methods/problem.ts';
import { type Term, terms } from '../../../model/builder.ts';
import type { Inequality } from '../../../model/extend.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import type { Network } from './network.ts';

/** The rows of one product on one network. `stock` holds its columns by period. */
export interface Coverage {
  due: number[];
  stock: number[];
  network: Network;
  value: number;
}

export function coveragesOf(line: Line, stock: number[][], networks: Network[]): Coverage[] {
  return networks.flatMap((network) =>
    range(line.products).map((product) => ({
      due: line.due[product],
      stock: stock[product],
      network,
      value: network.setupValues[product],
    })),
  );
}

/**
 * The inequality of van Eijl and van Hoesel (1997) for the next `orders` from period `first`. The q-th of them comes
 * from stock, unless the setup is in place q periods on, or starts up between then and its due date.
 */
export function covering({ due, stock, network, value }: Coverage, first: number, orders: number): Inequality {
  const dates = due.filter((date) => date >= first).slice(0, orders);
  const row: Term[] = first > 0 ? [[1, stock[first - 1]]] : [];
  for (const order of dates.keys()) row.push(...terms(network.setups[first + order][value]));
  for (let period = first + 1, passed = 0; period <= dates[orders - 1]; period++) {
    while (dates[passed] < period) passed++;
    const served = Math.min(orders, period - first) - passed;
    if (served > 0) row.push([served, network.startUp[period][value]]);
  }
  return { terms: row, least: orders };
}

/** Finds the most broken inequality for each first period, in a part for each product and network. */
export function coveringSeparator(coverages: Coverage[]): Separator {
  return {
    parts: coverages.length,
    separate(values, part) {
      const { due, stock, network, value } = coverages[part];
      const startedBy = [0];
      for (const columns of network.startUp.slice(1)) startedBy.push((startedBy.at(-1) ?? 0) + values[columns[value]]);
      return stock.flatMap((_, first) => {
        let [shortfall, worst, orders] = [first > 0 ? -values[stock[first - 1]] : 0, tolerance.visible, 0];
        for (const [order, date] of due.filter((each) => each >= first).entries()) {
          const inPlace = sum(network.setups[first + order][value].map((column) => values[column]));
          shortfall += 1 - inPlace - (startedBy[date] - startedBy[first + order]);
          if (shortfall > worst) [worst, orders] = [shortfall, order + 1];
        }
        return orders > 0 ? [covering(coverages[part], first, orders)] : [];
      });
    },
  };
}
