import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { range, sum } from '../../../support/arrays.ts';
import { formatAmount, listed } from '../../../support/words.ts';
import { leastHoursInto } from './changeovers.ts';
import { loadViolations, shortRunInWords, shortRuns } from './evaluate.ts';
import { openingOf } from './opening.ts';
import type { Machine, Plant, Rate } from './plant.ts';
import { arrivalOf, type Requirement, requirementsOf } from './requirements.ts';
import { loadOf } from './simulate.ts';

/** Quick proofs that there is no plan, each naming the frozen lot, material or machine, and the orders behind it. */
export function obstacles(plant: Plant): string[] {
  const frozen = plant.machines.flatMap((machine) => brokenFrozenLots(plant, machine));
  if (frozen.length > 0) return frozen;
  const needs = requirementsOf(plant, 'firm');
  const missing = plant.products.flatMap((_, product) => tooSoon(plant, needs, product));
  return missing.length > 0 ? missing : machineGroups(plant).flatMap((group) => overload(plant, needs, group));
}

function brokenFrozenLots(plant: Plant, machine: Machine): string[] {
  const load = loadOf(machine, machine.frozen);
  const short = shortRuns(machine, load.steps);
  // The last run can still grow.
  if (machine.firstOpenPeriod < plant.periods && exceeds(openingOf(machine).debt, 0)) short.pop();
  const broken = [...loadViolations(plant, machine, load), ...short.map((run) => shortRunInWords(plant, run))];
  return broken.map((rule) => `The frozen lots break a rule: ${rule}.`);
}

/** Whether a need is more than the rounding of the sums that it comes from. */
function isReal(units: number, { products }: Plant, product: number): boolean {
  const scale = Math.max(1, sum(products[product].receipts));
  return units > tolerance.visible + tolerance.plan * scale;
}

/** A product that is needed before any can arrive. */
function tooSoon(plant: Plant, needs: Requirement[], product: number): string[] {
  const { name, rates, purchaseCost, leadTime } = plant.products[product];
  const starts = purchaseCost === undefined ? rates.map(({ machine }) => plant.machines[machine].firstOpenPeriod) : [0];
  const start = Math.min(...starts);
  const { soFar } = needs[product];
  const period = soFar.findIndex((units) => isReal(units, plant, product));
  if (period < 0 || period >= start + leadTime) return [];
  const causes = [
    ...(start > 0 ? [`its machines are frozen for ${start} ${start > 1 ? 'periods' : 'period'}`] : []),
    ...(leadTime > 0 ? [`its lead time is ${leadTime}`] : []),
  ];
  const why = starts.length === 0 ? 'no machine makes it and it has no purchaseCost' : listed(causes);
  const lack = `${formatAmount(soFar[period])} more of "${name}" are needed by ${plant.horizon.nameOf(period)}`;
  return [`${lack}, but ${why}.${ordersBehind(plant, needs, [[product, period]])}`];
}

/** Each set of machines that are all that can make some product. */
function machineGroups({ products }: Plant): number[][] {
  const groups = products.map(({ rates }) => rates.map(({ machine }) => machine).sort((one, other) => one - other));
  return [...new Map(groups.map((group) => [group.join(), group])).values()].filter(({ length }) => length > 0);
}

/** The first period by which the products that only these machines make need more hours than they have had. */
function overload(plant: Plant, needs: Requirement[], group: number[]): string[] {
  const machines = group.map((index) => plant.machines[index]);
  const openings = machines.map(openingOf);
  const bound = range(plant.products.length).filter((product) => {
    const { rates, purchaseCost } = plant.products[product];
    return purchaseCost === undefined && rates.length > 0 && rates.every(({ machine }) => group.includes(machine));
  });
  const hoursToSetUp = ({ machine, setup }: Rate): number => {
    const { setUpFor } = openings[group.indexOf(machine)];
    return setUpFor && setUpFor.setup !== setup ? leastHoursInto(plant.machines[machine].changeovers, setup) : 0;
  };
  const setupHours = bound.map((product) => Math.min(...plant.products[product].rates.map(hoursToSetUp)));
  let available = 0;
  for (const period of range(plant.periods)) {
    for (const [place, { firstOpenPeriod, overtimeHours }] of machines.entries())
      if (period >= firstOpenPeriod) available += Math.max(0, openings[place].hoursLeft[period] + overtimeHours);
    const shares = bound.flatMap((product, place) => {
      const { rates, name } = plant.products[product];
      const due = arrivalOf(plant, plant.products[product], period);
      const units = needs[product].soFar[due];
      const hours = setupHours[place] + units * Math.min(...rates.map(({ hoursPerUnit }) => hoursPerUnit));
      return isReal(units, plant, product) ? { product, name, due, hours } : [];
    });
    const total = sum(shares.map(({ hours }) => hours));
    if (!exceeds(total, available)) continue;
    shares.sort((one, other) => other.hours - one.hours);
    const who = `${listed(machines.map(({ name }) => `"${name}"`))} ${group.length > 1 ? 'have' : 'has'}`;
    const what = listed(
      shares.map(({ name, hours }) => `"${name}" (${formatAmount(hours)} h)`),
      5,
    );
    const behind = ordersBehind(
      plant,
      needs,
      shares.map(({ product, due }) => [product, due]),
    );
    return [
      `${who} ${formatAmount(available)} hours up to ${plant.horizon.nameOf(period)}, and at least ${formatAmount(total)} are needed, for ${what}.${behind}`,
    ];
  }
  return [];
}

/** A sentence on the orders that may not be late and lead to these needs, the last ones first. */
function ordersBehind(plant: Plant, needs: Requirement[], wanted: [product: number, period: number][]): string {
  const dueBy = new Map<number, number>();
  const follow = (product: number, period: number): void => {
    if (period <= (dueBy.get(product) ?? -1) || !(needs[product].soFar[period] > 0)) return;
    dueBy.set(product, period);
    for (const { product: user } of plant.products[product].assemblies)
      if (plant.products[user].purchaseCost === undefined) follow(user, arrivalOf(plant, plant.products[user], period));
  };
  for (const [product, period] of wanted) follow(product, period);
  const orders = plant.orders
    .filter(
      ({ product, period }) =>
        plant.products[product].backlogCost === undefined && period <= (dueBy.get(product) ?? -1),
    )
    .sort((one, other) => other.period - one.period || other.quantity - one.quantity)
    .map(({ row, period }) => {
      const line = `${formatAmount(row.quantity)} of "${row.product}" in period ${period + 1}`;
      return row.order === undefined ? line : `order ${row.order} (${line})`;
    });
  return orders.length > 0 ? ` This is for ${listed(orders, 3)}, which may not be late.` : ' The frozen lots need it.';
}
