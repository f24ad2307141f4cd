import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds, tidy } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { sum } from '../../../support/arrays.ts';
import type { Furnace } from './furnace.ts';
import type { GlassPlan } from './schema.ts';

type Runs = GlassPlan['runs'];

export function evaluate(furnace: Furnace, plan: GlassPlan): Evaluation {
  const runs = plan.runs.toSorted((one, other) => one.period - other.period);
  const names = furnace.products.map(({ name }) => ({ product: name }));
  const made = unitsByPeriod(names, furnace.days.length, plan.lots);
  const violations = [
    ...plan.lots
      .filter(({ quantity }) => quantity < 0)
      .map(({ period, product }) => `period ${period}: the quantity of ${product} is negative`),
    ...timingFaults(furnace, runs),
    ...shortRuns(furnace, runs),
    ...productionFaults(furnace, runs, made),
  ];
  const melts = runs.map(({ substrate }) => furnace.substrateNamed(substrate));
  const changeovers = 0 - sum(melts.slice(1).map((to, before) => furnace.changeoverCost[melts[before]][to]));
  const breakdown = { ...stockAccounts(furnace, made), changeovers };
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}

/** Times are compared to the precision of their period's length. */
function isLater(one: number, other: number, periodDays: number): boolean {
  return exceeds(periodDays + one - other, periodDays);
}

/** The furnace never stands idle, so runs and changeovers follow each other from the first day to the last. */
function* timingFaults({ days, changeoverDays, substrateNamed }: Furnace, runs: Runs): Generator<string> {
  let [clock, before] = [0, runs.at(0)?.substrate ?? ''];
  for (const [index, length] of days.entries()) {
    const place = `period ${index + 1}`;
    const own = runs.filter(({ period }) => period === index + 1);
    if (own.length === 0) yield `${place}: there is no run; one of 0 days may end or begin a changeover`;
    for (const run of own) {
      const { substrate, start } = run;
      const ready = clock + changeoverDays[substrateNamed(before)][substrateNamed(substrate)];
      if (own.find((other) => other.substrate === substrate) !== run) yield `${place}: ${substrate} runs twice`;
      if (run.days < 0 || isLater(0, start, length) || isLater(start + run.days, length, length))
        yield `${place}: the run of ${substrate} does not lie within the period's ${length} days`;
      if (isLater(ready, start, length))
        yield `${place}: ${substrate} starts on day ${start}, and the furnace is ready on day ${tidy(ready)}`;
      if (isLater(start, ready, length))
        yield `${place}: the furnace stands idle for ${tidy(start - ready)} days before ${substrate}`;
      [clock, before] = [start + run.days, substrate];
    }
    if (index === days.length - 1 && isLater(length, clock, length))
      yield `${place}: the furnace stands idle for the last ${tidy(length - clock)} days`;
    clock -= length;
  }
}

/** A run is measured from changeover to changeover. The last may go on after the horizon, so it is not measured. */
function* shortRuns({ days, substrates, opening, substrateNamed }: Furnace, runs: Runs): Generator<string> {
  if (opening && runs.length > 0 && substrateNamed(runs[0].substrate) !== opening.substrate)
    yield `period 1: the first run must be ${substrates[opening.substrate].name}, which is in the furnace`;
  let length = opening?.days ?? 0;
  for (const [index, { period, substrate, days: running }] of runs.slice(0, -1).entries()) {
    length += running;
    if (runs[index + 1].substrate === substrate) continue;
    const { minimumRun } = substrates[substrateNamed(substrate)];
    if (isLater(minimumRun, length, days[period - 1]))
      yield `period ${period}: the run of ${substrate} ends after ${tidy(length)} of at least ${minimumRun} days`;
    length = 0;
  }
}

function* productionFaults({ days, substrates, products }: Furnace, runs: Runs, made: number[][]): Generator<string> {
  for (const [period, length] of days.entries()) {
    const own = runs.filter((run) => run.period === period + 1);
    for (const { name, products: members } of substrates) {
      const [plain, coated] = [false, true].map((isCoated) =>
        sum(members.map((at) => (products[at].isCoated === isCoated ? made[at][period] / products[at].output : 0))),
      );
      const running = sum(own.map((run) => (run.substrate === name ? run.days : 0)));
      const place = `period ${period + 1}: ${name}`;
      if (isLater(Math.abs(plain + coated - running), 0, length))
        yield `${place} runs for ${running} days, and its lots take ${tidy(plain + coated)}`;
      if (isLater(coated, plain, length))
        yield `${place} is coated for ${tidy(coated)} days, and uncoated for only ${tidy(plain)}`;
    }
  }
}

function stockAccounts(furnace: Furnace, made: number[][]): Record<string, number> {
  const { days, products, storageCapacity = Infinity } = furnace;
  const accounts = { sales: 0, operating: 0, holding: 0, safetyStock: 0, storage: 0, terminalStock: 0 };
  const stored = days.map(() => 0);
  products.forEach(({ openingStock, openingBacklog, safetyStock, demand, ...product }, index) => {
    const stock = netStock(openingStock - openingBacklog, made[index], demand);
    stock.forEach((level, period) => {
      const before = period === 0 ? openingStock : Math.max(0, stock[period - 1]);
      accounts.sales += product.price[period] * demand[period];
      accounts.operating -= product.operatingCost[period] * made[index][period];
      accounts.holding -= product.holdingCost[period] * days[period] * (before + made[index][period]);
      accounts.safetyStock -= furnace.safetyPenalty * Math.max(0, safetyStock - level);
      stored[period] += Math.max(0, level) + demand[period];
    });
    const target = safetyStock + sum(demand.slice(days.length));
    accounts.terminalStock -= furnace.terminalPenalty * Math.max(0, target - stock[days.length - 1]);
  });
  accounts.storage -= furnace.storagePenalty * sum(stored.map((units) => Math.max(0, units - storageCapacity)));
  return accounts;
}
