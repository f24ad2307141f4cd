import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { Lot, Machine, Plant } from './plant.ts';
import { type Schedule, scheduleOf } from './schedule.ts';
import type { PlantPlan } from './schema.ts';
import { type MachineLoad, type Simulation, type Step, type StockFlow, simulate } from './simulate.ts';

export function evaluate(plant: Plant, plan: PlantPlan): Evaluation {
  const schedule = scheduleOf(plant, plan);
  const simulation = simulate(plant, schedule);
  const violations = [
    ...plan.lots
      .filter(({ machine, product }) => !plant.rateNamed(machine, product))
      .map(({ machine, period, product }) => `machine ${machine}, period ${period}: cannot make ${product}`),
    ...plant.machines.flatMap((machine, index) => [
      ...frozenViolations(plant, machine, schedule.lots[index]),
      ...loadViolations(plant, machine, simulation.machines[index]),
      ...shortRuns(machine, simulation.machines[index].steps).map((run) => shortRunInWords(plant, run)),
    ]),
    ...simulation.products.flatMap((flow, product) => stockViolations(plant, product, flow, schedule)),
  ];
  const breakdown = costsOf(plant, schedule, simulation);
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}

/** By cause. One that the plant's data rule out is not listed. */
function costsOf(plant: Plant, { lots, purchases }: Schedule, simulation: Simulation): Record<string, number> {
  const costs: Record<string, number> = { holding: 0, backlog: 0, changeovers: 0 };
  const charge = (cause: string, price: number | undefined, amounts: number[]): void => {
    if (price) costs[cause] = (costs[cause] ?? 0) + price * sum(amounts.filter((amount) => amount > 0));
  };
  plant.products.forEach((product, index) => {
    const { held, owed, missingSafety, wasted } = simulation.products[index];
    charge('holding', product.holdingCost, held);
    charge('backlog', product.backlogCost, owed);
    charge('safetyStock', product.safetyStock && product.safetyCost, missingSafety);
    charge('waste', product.wasteCost, wasted);
    charge('purchases', product.purchaseCost, purchases[index]);
  });
  simulation.machines.forEach(({ steps, overtime }, index) => {
    const { overtimeHours, overtimeCost } = plant.machines[index];
    charge('overtime', overtimeHours && overtimeCost, overtime);
    for (const { rate, quantity, changeover } of steps) {
      costs.changeovers += changeover.cost;
      charge('production', rate.unitCost, [quantity]);
    }
  });
  if (plant.previous.length > 0) charge('movedLots', plant.moveCost, [movedLots(plant.previous, lots.flat()).length]);
  return costs;
}

const differ = (one: number, other: number): boolean => exceeds(one, other) || exceeds(other, one);

/** Those of `before` whose machine now makes another quantity of the product in that period. */
export function movedLots(before: Lot[], now: Lot[]): Lot[] {
  const made = new Map<string, number>();
  const keyOf = ({ rate, period }: Lot): string => `${rate.index} ${period}`;
  for (const lot of now) made.set(keyOf(lot), (made.get(keyOf(lot)) ?? 0) + lot.quantity);
  return before.filter((lot) => differ(lot.quantity, made.get(keyOf(lot)) ?? 0));
}

function inWords({ machines, products }: Plant, { rate, period, quantity }: Lot, what: string): string {
  const lot = `${formatAmount(quantity)} of ${products[rate.product].name}`;
  return `machine ${machines[rate.machine].name}, period ${period + 1}: ${lot} ${what}`;
}

function frozenViolations(plant: Plant, { frozen, firstOpenPeriod }: Machine, lots: Lot[]): string[] {
  const unkept = frozen.find(({ rate, period, quantity }, index) => {
    const lot: Lot | undefined = lots[index];
    return lot?.rate !== rate || lot.period !== period || differ(lot.quantity, quantity);
  });
  if (unkept) return [inWords(plant, unkept, 'is frozen, and not in its place')];
  const early = lots.slice(frozen.length).filter(({ period }) => period < firstOpenPeriod);
  return early.map((lot) => inWords(plant, lot, 'is not among the frozen lots'));
}

export function loadViolations(plant: Plant, machine: Machine, load: MachineLoad): string[] {
  const lots = load.steps.flatMap((lot) => {
    const { lotMultiple } = lot.rate;
    const batches = lotMultiple > 0 ? lot.quantity / lotMultiple : 0;
    if (lot.quantity < 0) return inWords(plant, lot, 'is less than nothing');
    const isWhole = Math.abs(batches - Math.round(batches)) <= tolerance.plan + tolerance.tie * batches;
    return isWhole ? [] : inWords(plant, lot, `is no whole number of batches of ${formatAmount(lotMultiple)}`);
  });
  const overloads = machine.hours.flatMap((own, period) => {
    const [used, most] = [load.production[period] + load.changeovers[period], own + machine.overtimeHours];
    return exceeds(used, most)
      ? `machine ${machine.name}, period ${period + 1}: ${formatAmount(used)} hours used of ${formatAmount(most)}`
      : [];
  });
  return [...lots, ...overloads];
}

/** The runs that stay below their minimum, each as one lot in the period in which it begins. */
export function shortRuns({ setUpFor }: Machine, steps: Step[]): Lot[] {
  const runs: Lot[] = setUpFor ? [{ rate: setUpFor, period: 0, quantity: Infinity }] : [];
  for (const { rate, period, quantity, after } of steps) {
    if (after === rate) runs[runs.length - 1].quantity += quantity;
    else runs.push({ rate, period, quantity });
  }
  return runs.filter(({ rate, quantity }) => exceeds(rate.minimumLot, quantity));
}

export function shortRunInWords(plant: Plant, run: Lot): string {
  return inWords(plant, run, `is a run below the minimum lot of ${formatAmount(run.rate.minimumLot)}`);
}

function stockViolations({ products }: Plant, product: number, flow: StockFlow, schedule: Schedule): string[] {
  const { name, purchaseCost, shelfLife } = products[product];
  const violations: string[] = [];
  if (purchaseCost === undefined && sum(schedule.purchases[product]) > 0)
    violations.push(`product ${name} is bought, but has no purchaseCost`);
  if (shelfLife === Infinity && sum(schedule.waste[product]) > 0)
    violations.push(`product ${name} is thrown away, but has no shelfLife`);
  // Rounding stays in the stock, so the largest need so far sets its size.
  let largest = 1;
  const period = flow.held.findIndex((stock, when) => {
    largest = Math.max(largest, flow.used[when] + flow.delivered[when] + flow.wasted[when]);
    return -stock > tolerance.plan * largest;
  });
  if (period >= 0) violations.push(`product ${name}, period ${period + 1}: ${formatAmount(-flow.held[period])} short`);
  return violations;
}
