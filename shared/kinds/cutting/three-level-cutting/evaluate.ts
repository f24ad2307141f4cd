import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, sum, zeros } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import { holdingCosts, type Rates, ratesOf, warehouseCosts } from './rates.ts';
import type { PlantData, PlantPlan } from './schema.ts';

type Cause = 'setups' | 'making' | 'buying' | 'patterns' | 'cutting' | 'trips' | 'holding';

interface Audit {
  data: PlantData;
  rates: Rates;
  plan: PlantPlan;
  breakdown: Record<Cause, number>;
  violations: string[];
}

/** By item and period. */
type Units = number[][];

export function evaluate(data: PlantData, plan: PlantPlan): Evaluation {
  const { periods, objects, parts, products } = data;
  const breakdown = { setups: 0, making: 0, buying: 0, patterns: 0, cutting: 0, trips: 0, holding: 0 };
  const rates = ratesOf(data);
  const audit: Audit = { data, rates, plan, breakdown, violations: [] };
  const [assembled, shipped, due] = [plan.lots, plan.shipments, data.demand].map((rows) =>
    unitsByPeriod(products, periods, rows),
  );

  const acquired = acquire(audit);
  const { used, cut } = cutObjects(audit);
  objects.forEach(({ object }, row) => {
    keep(audit, `object "${object}"`, holdingCosts(rates.objects[row]), acquired[row], used[row]);
  });

  make(audit, rates.products, assembled, 'assemblyHours');
  const built = zeros(parts.length, periods);
  const [partNamed, productNamed] = [indexBy(parts, 'part'), indexBy(products, 'product')];
  for (const { product, part, quantity } of data.bills) {
    for (const [period, units] of assembled[productNamed(product)].entries())
      built[partNamed(part)][period] += quantity * units;
  }
  parts.forEach(({ part }, row) => {
    keep(audit, `part "${part}"`, holdingCosts(rates.parts[row]), cut[row], built[row]);
  });

  ship(audit, shipped);
  products.forEach(({ product }, row) => {
    const name = `product "${product}"`;
    keep(
      audit,
      name,
      holdingCosts(rates.products[row]),
      assembled[row],
      data.vehicles.length > 0 ? shipped[row] : due[row],
    );
    if (data.vehicles.length > 0)
      keep(audit, `${name} in the warehouse`, warehouseCosts(rates.products[row]), shipped[row], due[row]);
    if (exceeds(sum(assembled[row]), sum(due[row]))) audit.violations.push(`more of ${name} is assembled than is due`);
  });
  return { objective: sum(Object.values(breakdown)), breakdown, violations: audit.violations };
}

function keep(audit: Audit, name: string, costs: number[], arriving: number[], leaving: number[]): void {
  audit.breakdown.holding += sum(
    netStock(0, arriving, leaving).map((units, period) => costs[period] * Math.max(0, units)),
  );
  const [arrived, left] = [netStock(0, arriving), netStock(0, leaving)];
  const short = left.findIndex((units, period) => exceeds(units, arrived[period]));
  if (short >= 0)
    audit.violations.push(`period ${short + 1}: ${formatAmount(left[short] - arrived[short])} too few of ${name}`);
}

const levelNames = { objectHours: 'making objects', cuttingHours: 'cutting', assemblyHours: 'assembly' };

function checkHours({ data, violations }: Audit, level: keyof typeof levelNames, hours: number[]): void {
  for (const { period, [level]: available } of data.capacities) {
    if (!exceeds(hours[period - 1], available)) continue;
    const taken = `${formatAmount(hours[period - 1])} of ${formatAmount(available)} hours`;
    violations.push(`period ${period}: ${levelNames[level]} takes ${taken}`);
  }
}

function make(audit: Audit, items: Rates['objects' | 'products'], made: Units, level: keyof typeof levelNames): void {
  const hours = new Array<number>(audit.data.periods).fill(0);
  items.forEach((own, row) => {
    for (const [period, units] of made[row].entries()) {
      if (units === 0) continue;
      const { setupCost, unitCost, setupHours, hoursPerUnit } = own[period];
      audit.breakdown.setups += setupCost;
      audit.breakdown.making += unitCost * units;
      hours[period] += setupHours + hoursPerUnit * units;
    }
  });
  checkHours(audit, level, hours);
}

/** The objects that are made or bought. */
function acquire(audit: Audit): Units {
  const { data, plan, breakdown, violations } = audit;
  const objectNamed = indexBy(data.objects, 'object');
  const acquired = zeros(data.objects.length, data.periods);
  for (const { period, object, quantity } of plan.objectLots) acquired[objectNamed(object)][period - 1] += quantity;
  make(audit, audit.rates.objects, acquired, 'objectHours');
  for (const { supplier, orderCost } of data.suppliers) {
    const bought = plan.purchases.filter((row) => row.supplier === supplier && row.quantity > 0);
    breakdown.buying += orderCost * new Set(bought.map(({ period }) => period)).size;
    for (const { period, object, quantity } of bought) {
      const offer = data.prices.find((row) => row.supplier === supplier && row.object === object);
      if (!offer) violations.push(`period ${period}: "${supplier}" does not sell "${object}"`);
      breakdown.buying += (offer?.price ?? 0) * quantity;
      acquired[objectNamed(object)][period - 1] += quantity;
    }
  }
  return acquired;
}

/** The objects that are used up, and the parts that come of them. */
function cutObjects(audit: Audit): { used: Units; cut: Units } {
  const { data, plan, breakdown, violations } = audit;
  const [objectNamed, partNamed] = [indexBy(data.objects, 'object'), indexBy(data.parts, 'part')];
  const [used, cut] = [zeros(data.objects.length, data.periods), zeros(data.parts.length, data.periods)];
  const hours = new Array<number>(data.periods).fill(0);
  const cutsOf = groupBy(plan.cuts, ({ pattern }) => pattern);
  for (const { pattern, period, object, quantity } of plan.patterns) {
    const cuts = cutsOf.get(pattern) ?? [];
    cutsOf.delete(pattern);
    if (quantity === 0) continue;
    const { length, patternCost, cutCost, patternHours, hoursPerCut } =
      audit.rates.objects[objectNamed(object)][period - 1];
    if (exceeds(sum(cuts.map(({ part, count }) => count * data.parts[partNamed(part)].length)), length))
      violations.push(`pattern "${pattern}" is longer than "${object}"`);
    breakdown.patterns += patternCost;
    breakdown.cutting += cutCost * quantity;
    hours[period - 1] += patternHours + hoursPerCut * quantity;
    used[objectNamed(object)][period - 1] += quantity;
    for (const { part, count } of cuts) cut[partNamed(part)][period - 1] += count * quantity;
  }
  for (const pattern of cutsOf.keys()) violations.push(`pattern "${pattern}" has cuts, and is not in table patterns`);
  checkHours(audit, 'cuttingHours', hours);
  return { used, cut };
}

function ship({ data, plan, breakdown, violations }: Audit, shipped: Units): void {
  const [vehicleNamed, productNamed] = [indexBy(data.vehicles, 'vehicle'), indexBy(data.products, 'product')];
  const places = zeros(data.products.length, data.periods);
  const loadsOf = groupBy(plan.loads, ({ cargo }) => cargo);
  for (const { cargo, period, vehicle, trips } of plan.cargoes) {
    const loads = loadsOf.get(cargo) ?? [];
    loadsOf.delete(cargo);
    const truck = data.vehicles[vehicleNamed(vehicle)];
    for (const measure of ['weight', 'volume'] as const) {
      const total = sum(
        loads.map(({ product, count }) => count * (data.products[productNamed(product)][measure] ?? 0)),
      );
      if (exceeds(total, truck[measure])) violations.push(`cargo "${cargo}" has too much ${measure} for "${vehicle}"`);
    }
    breakdown.trips += truck.tripCost * trips;
    for (const { product, count } of loads) places[productNamed(product)][period - 1] += count * trips;
  }
  for (const cargo of loadsOf.keys()) violations.push(`cargo "${cargo}" has loads, and is not in table cargoes`);
  data.products.forEach(({ product }, row) => {
    for (const [period, units] of shipped[row].entries()) {
      if (exceeds(units, places[row][period]))
        violations.push(`period ${period + 1}: the trucks have too few places for "${product}"`);
    }
  });
}
