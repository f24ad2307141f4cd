// npm run large-plants -- FOLDER
// Writes two plants that are about ten times as large as their kinds' papers have: lines.json and lots.json.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range, sum } from '../shared/support/arrays.ts';
import { Random } from '../shared/support/random.ts';

const periods = 52;

/** 200 products, each on two or three of 20 lines, with rates and costs like group E of Araujo et al. (2021). */
function parallelLines(random) {
  const [hours, load] = [160, 0.75];
  const lines = range(20).map((line) => `Line ${line + 1}`);
  const products = range(200).map((product) => {
    const holdingCost = random.integer(9, 43) / 100;
    return { product: `Product ${product + 1}`, holdingCost, backlogCost: random.integer(10, 15) * holdingCost };
  });
  const rates = products.flatMap(({ product }, place) => {
    const others = random.shuffled(lines).slice(0, random.integer(1, 2));
    return [...new Set([lines[place % lines.length], ...others])].map((machine) => {
      const hoursPerUnit = random.integer(8, 24) / 1000;
      const minimumLot = Math.round((8 * random.integer(1, 3)) / hoursPerUnit);
      return { machine, product, hoursPerUnit, unitCost: hoursPerUnit, minimumLot };
    });
  });
  const changeovers = rates.flatMap(({ machine, product: from }) =>
    rates
      .filter((rate) => rate.machine === machine && rate.product !== from)
      .map(({ product: to }) => {
        const lost = random.integer(2, 8);
        return { machine, from, to, hours: lost, cost: lost * random.integer(30, 120) };
      }),
  );
  const shares = products.map(() => random.uniform(0.05, 0.9));
  const weekly = (load * hours * lines.length) / 0.016;
  const usual = shares.map((share) => (weekly * share) / sum(shares));
  return {
    kind: 'parallel-lines',
    periods,
    lotsPerPeriod: 7,
    warehouseCapacity: 3 * weekly,
    products: products.map((row, place) => ({ ...row, openingStock: Math.round(random.uniform(0, 3) * usual[place]) })),
    machines: lines.map((machine) => ({ machine, hours })),
    rates,
    changeovers,
    demand: demandOf(products, (place) => Math.round(random.uniform(0.6, 1.4) * usual[place])),
  };
}

/** 1,000 products like those of Trigeiro, Thomas and McClain (1989). Lot for lot just fits the busiest period. */
function capacitatedLots(random) {
  const products = range(1000).map((product) => ({
    product: `Product ${product + 1}`,
    hoursPerUnit: 1,
    setupHours: 10 * random.integer(1, 5),
    setupCost: 200 * random.integer(1, 5),
    holdingCost: random.integer(1, 5),
  }));
  const demand = demandOf(products, () => random.integer(75, 125));
  const work = range(periods).map(() => sum(products.map(({ setupHours }) => setupHours)));
  for (const { period, quantity } of demand) work[period - 1] += quantity;
  return { kind: 'capacitated-lots', periods, hours: Math.max(...work), products, demand };
}

function demandOf(products, quantityOf) {
  return products.flatMap(({ product }, place) =>
    range(periods).map((period) => ({ product, period: period + 1, quantity: quantityOf(place) })),
  );
}

const [folder = '.'] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'lines.json'), JSON.stringify(parallelLines(new Random(1))));
writeFileSync(join(folder, 'lots.json'), JSON.stringify(capacitatedLots(new Random(1))));
