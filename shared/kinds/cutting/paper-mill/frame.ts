import { type ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { addStockBalance } from '../../../planning/stock/stock-balance.ts';
import { range } from '../../../support/arrays.ts';
import { howManyFit, type Lot, type Mill } from './mill.ts';

/** Some of the cutting of one kind of jumbo in one period. Each formulation has its own columns for that. */
export interface Cutting {
  jumbo: number;
  period: number;
  jumbos: Term[];
  /** In the order of the jumbo's products. */
  rolls: Term[][];
}

/** The columns of a lot. */
export interface LotColumns {
  jumbo: number;
  period: number;
  made: number;
  isSetUp: number;
}

/** One period of one machine. */
export interface Shift {
  machine: number;
  period: number;
  lots: LotColumns[];
  rows: number[];
}

/** Rows (5) and (6) of Leao et al. (2017): capacity and setups. */
function addShift(builder: ModelBuilder, mill: Mill, machine: number, period: number): Shift {
  const tags = { machine, period };
  const rows: number[] = [];
  const load: Term[] = [];
  const lots = mill.jumbosOn[machine].flatMap((jumbo) => {
    const { cost, setupCost, hours, setupHours, mostMade } = mill.jumbos[jumbo];
    if (mostMade[period] === 0) return [];
    const made = builder.integer({ name: 'make', cost, upper: mostMade[period], tags });
    const isSetUp = builder.binary({ name: 'isSetUp', cost: setupCost, tags });
    rows.push(builder.atMost([...terms([made]), [-mostMade[period], isSetUp]], 0, tags));
    load.push([hours, made], [setupHours, isSetUp]);
    return { jumbo, period, made, isSetUp };
  });
  rows.push(builder.atMost(load, mill.hours[machine][period], tags));
  return { machine, period, lots, rows };
}

export interface Frame {
  shifts: Shift[];
  lots: LotColumns[];
  /** The rows of the stock balances, by jumbo or product, and period. */
  jumboRows: number[][];
  rollRows: number[][];
}

/** What all formulations share: the machines, and the stocks of jumbos and rolls on either side of the cutting. */
export function addFrame(builder: ModelBuilder, mill: Mill, cuttings: Cutting[]): Frame {
  const { periods, jumbos, products } = mill;
  const shifts = mill.hours.flatMap((_, machine) =>
    range(periods).map((period) => addShift(builder, mill, machine, period)),
  );
  const lots = shifts.flatMap((shift) => shift.lots);
  const [jumboFlow, rollFlow] = [jumbos, products].map((all) => all.map(() => range(periods).map((): Term[] => [])));
  for (const { jumbo, period, made } of lots) jumboFlow[jumbo][period].push([1, made]);
  for (const { jumbo, period, jumbos: taken, rolls } of cuttings) {
    for (const [coefficient, column] of taken) jumboFlow[jumbo][period].push([-coefficient, column]);
    for (const [place, product] of jumbos[jumbo].products.entries())
      for (const term of rolls[place]) rollFlow[product][period].push(term);
  }

  const jumboRows = jumbos.map(({ holdingCost }, jumbo) => {
    const flow = (period: number): Term[] => jumboFlow[jumbo][period];
    return addStockBalance(builder, { periods, tags: { jumbo }, flow, holdingCost }).rows;
  });
  const rollRows = products.map(({ due, holdingCost, surplusCost }, product) => {
    const flow = (period: number): Term[] => rollFlow[product][period];
    const costs = range(periods).map((period) => holdingCost + (period === periods - 1 ? surplusCost : 0));
    return addStockBalance(builder, { periods, tags: { product }, due, flow, holdingCost: costs }).rows;
  });
  return { shifts, lots, jumboRows, rollRows };
}

export function lotsAt(lots: LotColumns[], values: Float64Array): Lot[] {
  return lots.map(({ jumbo, period, made }) => ({ jumbo, period, count: values[made] }));
}

/** Each kind of jumbo in each period in which it may be cut. */
export function cuttingPlaces({ jumbos }: Mill): { jumbo: number; period: number; most: number }[] {
  return jumbos.flatMap(({ mostCut }, jumbo) =>
    mostCut.flatMap((most, period) => (most > 0 ? { jumbo, period, most } : [])),
  );
}

/** One jumbo: whether it is cut, and into how many of each product. */
export interface Knife extends Cutting {
  isCut: number;
  counts: number[];
  row: number;
}

/** Row (3). The whole width is charged as trim, and each roll earns its own width back. */
export function addKnife(builder: ModelBuilder, mill: Mill, jumbo: number, period: number): Knife {
  const { width, trimCost, products } = mill.jumbos[jumbo];
  const tags = { period };
  const widths = products.map((product) => mill.products[product].width);
  const isCut = builder.binary({ name: 'isCut', cost: trimCost * width, tags });
  const counts = widths.map((each) =>
    builder.integer({ name: 'pieces', cost: -trimCost * each, upper: howManyFit(each, width), tags }),
  );
  const row = builder.atMost([...counts.map((count, place): Term => [widths[place], count]), [-width, isCut]], 0, tags);
  return { jumbo, period, isCut, counts, row, jumbos: terms([isCut]), rolls: counts.map((count) => terms([count])) };
}
