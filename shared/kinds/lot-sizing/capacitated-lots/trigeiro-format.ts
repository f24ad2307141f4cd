import type { Format } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import { NumberReader } from '../../../tables/number-reader.ts';
import { type LotsData, singleLevel } from './schema.ts';

/** Demand comes for this many items at a time: all their periods, then the next items'. */
const itemsPerBlock = 15;

/** The files end with a legend, which starts with the heading of the unit times. */
const withoutLegend = (text: string): string => text.replace(/^[ \t]*Bi\b[\s\S]*/im, '');

/** Trigeiro, Thomas and McClain (1989): sizes, a 1, the capacity, a line per item, then a line of demand per period. */
export const trigeiroFormat: Format<LotsData> = {
  name: 'Trigeiro',
  recognises: (text) =>
    /^\s*\d+[ \t]+\d+[ \t]*([\r\n]\s*[\d.]+[ \t]*){2}[\r\n]\s*([\d.]+[ \t]+){3}[\d.]+[ \t]*[\r\n]/.test(text),
  read(text) {
    const numbers = new NumberReader(withoutLegend(text));
    const [items, periods] = numbers.line('the numbers of items and periods', 2, { whole: true, least: 1 });
    numbers.line('the 1 on the second line', 1);
    const [hours] = numbers.line('the capacity', 1);
    const products = numbers.repeat(items, (item) => {
      const what = `unit time, holding cost, setup time and setup cost of item ${item + 1}`;
      const [hoursPerUnit, holdingCost, setupHours, setupCost] = numbers.line(what, 4);
      return { product: String(item + 1), hoursPerUnit, setupHours, setupCost, holdingCost, openingStock: 0 };
    });
    // Copies that were saved with a whole period on each line have no blocks.
    const width = numbers.shape[3 + items] === items ? items : itemsPerBlock;
    const demand = range(Math.ceil(items / width)).flatMap((block) => {
      const listed = products.slice(block * width, (block + 1) * width);
      const lines = numbers.repeat(periods, (period) =>
        numbers.line(
          `demand for items ${listed[0].product} to ${listed.at(-1)?.product} in period ${period + 1}`,
          listed.length,
        ),
      );
      return listed.flatMap(({ product }, column) =>
        lines.map((line, period) => ({ product, period: period + 1, quantity: line[column] })),
      );
    });
    numbers.expectEnd();
    return {
      periods,
      hours,
      products,
      availability: [],
      demand: demand.filter(({ quantity }) => quantity > 0),
      ...singleLevel(),
    };
  },
};
