import { demandRows, pairRows } from '../../../planning/common-tables.ts';
import type { Format } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { NumberReader } from '../../../tables/number-reader.ts';
import type { LineData } from './schema.ts';

const count = { whole: true, least: 1 };

/** The pigment sequencing problem, with products named by number. */
export function pigmentData(demand: number[][], holding: number[], changeover: number[][]): LineData {
  const names = demand.map((_, item) => String(item + 1));
  const fixed = { batchSize: 1, openingStock: 0, startCost: 0, stopCost: 0 };
  return {
    periods: demand[0].length,
    idling: 'keeps-setup',
    attributeCosts: 'sum',
    products: names.map((product, item) => ({ product, holdingCost: holding[item], ...fixed })),
    changeovers: pairRows(names, (from, to) => changeover[from][to]),
    demand: demandRows(names, demand),
    attributes: [],
    attributeChanges: [],
    productPeriods: [],
  };
}

function readDemand(numbers: NumberReader, items: number, periods: number): number[][] {
  return numbers.repeat(items, (item) => numbers.line(`demand for item ${item + 1}`, periods, { whole: true }));
}

function readChangeovers(numbers: NumberReader, items: number): number[][] {
  return numbers.repeat(items, (item) => {
    const costs = numbers.line(`changeover costs from item ${item + 1} to each of the ${items} items`, items);
    if (costs[item] > 0) numbers.fail(`staying on item ${item + 1} is no changeover, so it must cost 0`);
    return costs;
  });
}

function readSizes(numbers: NumberReader): { periods: number; items: number } {
  return { periods: numbers.next('the number of periods', count), items: numbers.next('the number of items', count) };
}

/** A last line may claim an optimum or two bounds. Some of those are wrong, and none is needed. */
function skipClaim(numbers: NumberReader): void {
  if (!numbers.atEnd && numbers.line('the claimed optimum').length > 2)
    numbers.fail('the data is complete, but the file goes on; check the counts at its top');
  numbers.expectEnd();
}

function startsLike(text: string, shapeOf: (periods: number, items: number) => number[]): boolean {
  const sizes = /^\s*(\d+)\s+(\d+)\s/.exec(text);
  if (!sizes) return false;
  const { shape } = new NumberReader(text);
  const [periods, items] = [Number(sizes[1]), Number(sizes[2])];
  return items < shape.length && [1, 1, ...shapeOf(periods, items)].every((words, line) => shape[line] === words);
}

const repeated = (times: number, words: number): number[] => range(times).map(() => words);

/** CSPLib problem 58: sizes, demand, one stocking cost, changeovers. */
export const pspFormat: Format<LineData> = {
  name: 'CSPLib .psp',
  recognises: (text, name) =>
    /\.psp$/i.test(name) || startsLike(text, (periods, items) => [...repeated(items, periods), 1, items]),
  read(text) {
    const numbers = new NumberReader(text);
    const { periods, items } = readSizes(numbers);
    const demand = readDemand(numbers, items, periods);
    const [holding] = numbers.line('the stocking cost', 1);
    const changeover = readChangeovers(numbers, items);
    skipClaim(numbers);
    return pigmentData(demand, repeated(items, holding), changeover);
  },
};

/** As in the ddo solver: sizes, a number of orders that is not always right, changeovers, stocking costs, demand. */
export const ddoFormat: Format<LineData> = {
  name: 'ddo',
  recognises: (text) => startsLike(text, (_, items) => [1, ...repeated(items + 1, items)]),
  read(text) {
    const numbers = new NumberReader(text);
    const { periods, items } = readSizes(numbers);
    numbers.line('the number of orders', 1);
    const changeover = readChangeovers(numbers, items);
    const holding = numbers.line('the stocking costs', items);
    const demand = readDemand(numbers, items, periods);
    skipClaim(numbers);
    return pigmentData(demand, holding, changeover);
  },
};

/** The MiniZinc data of Ceschia et al. (2017). */
export const dznFormat: Format<LineData> = {
  name: 'MiniZinc .dzn',
  recognises: (text, name) => /\.dzn$/i.test(name) || /^\s*StockingCosts\s*=/m.test(text),
  read(text) {
    const source = text.replace(/\r\n?/g, '\n').replace(/%.*/g, '');
    function read<Value>(name: string, take: (numbers: NumberReader) => Value): Value {
      const found = new RegExp(`\\b${name}\\s*=([^;]*)(;|$)`).exec(source);
      if (!found) throw new InputError(`${name} is missing`);
      const rows = found[1].split('|').filter((row) => /[^\s[\]]/.test(row));
      const lineAt = (offset: number): number => source.slice(0, offset).split('\n').length;
      let offset = found.index;
      const lines = rows.map((row) => {
        offset = source.indexOf(row, offset) + row.length;
        return { number: lineAt(offset - row.trimStart().length), words: row.split(/[\s,[\]]+/).filter(Boolean) };
      });
      const numbers = new NumberReader(lines, `${name} ends`, lineAt(found.index));
      const value = take(numbers);
      numbers.expectEnd();
      return value;
    }
    const [periods] = read('Periods', (numbers) => numbers.line('the number of periods', 1, count));
    const [items] = read('Items', (numbers) => numbers.line('the number of items', 1, count));
    return pigmentData(
      read('Demands', (numbers) => readDemand(numbers, items, periods)),
      read('StockingCosts', (numbers) => numbers.line('the stocking costs', items)),
      read('SetupCosts', (numbers) => readChangeovers(numbers, items)),
    );
  },
};
