import type { Format } from '../../../planning/kind.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { NumberReader } from '../../../tables/number-reader.ts';
import type { CuttingData } from './schema.ts';

/**
 * BPPLIB (Delorme, Iori and Martello 2018): the number of lines to come, the roll's width, then a line for each
 * width with its demand. In the bin-packing layout a line is one piece, and has no demand.
 */
export const bpplibFormat: Format<CuttingData> = {
  name: 'BPPLIB',
  recognises(text) {
    // Splitting all of a large model file into words would take a gigabyte.
    if (!/^\s*\d+\s/.test(text)) return false;
    const [first, second, ...rest] = new NumberReader(text).shape;
    const isEven = rest.every((words) => words === rest[0] && words <= 2);
    return first === 1 && second === 1 && isEven && rest.length > 0 && rest.length === Number.parseInt(text, 10);
  },
  read(text) {
    const reader = new NumberReader(text);
    const hasDemand = reader.shape[2] !== 1;
    const [count] = reader.line('the number of items', 1, { whole: true, least: 1 });
    const [rollWidth] = reader.line('the width of the roll', 1);
    const items = reader.repeat(count, (index) => {
      const [width, demand = 1] = reader.line(`item ${index + 1}`, hasDemand ? 2 : 1);
      if (width === 0) reader.fail(`item ${index + 1} has no width`);
      if (width > rollWidth) reader.fail(`item ${index + 1} is ${width} wide, and the roll only ${rollWidth}`);
      if (!Number.isInteger(demand)) reader.fail(`item ${index + 1}: a demand of ${demand} is not a whole number`);
      return { width, demand };
    });
    reader.expectEnd();
    return {
      stock: [{ stock: '1', width: rollWidth, cost: 1 }],
      orders: [...groupBy(items, ({ width }) => width)].map(([width, same], index) => ({
        order: String(index + 1),
        width,
        demand: sum(same.map(({ demand }) => demand)),
      })),
    };
  },
};
