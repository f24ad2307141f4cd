import { checkInstance } from './instances.ts';

/** Names that a spreadsheet, a CSV parser or a browser might take for something else. */
export const awkwardNames = [
  ...['007', '7', '1.10', '1e3', 'TRUE', '1/2', '=1+1', '-x', '@home', "'=quoted", "'tis", ' padded ', "' "],
  ...['a,b', 'a;b', '12" pipe', '"', 'two\nlines', 'constructor', 'tab\there', '_x0041_', 'bell\x07', '&amp;'],
  ...['Café', 'Cafe\u0301', '紙 👩‍🔬', 'product', '__proto__', '</title></svg><script>alert(1)</script>', 'Total'],
];

/** A plant in which each product has a machine of its own, of the same name. */
export function plantWith(names) {
  return checkInstance({
    kind: 'parallel-lines',
    periods: 2,
    lotsPerPeriod: 1,
    products: names.map((product) => ({ product, holdingCost: 0.125, backlogCost: 1.234 })),
    machines: names.map((machine) => ({ machine, hours: 10 })),
    rates: names.map((name) => ({ machine: name, product: name, hoursPerUnit: 1 / 3 })),
    demand: names.map((product) => ({ product, period: 2, quantity: 40 })),
  });
}
