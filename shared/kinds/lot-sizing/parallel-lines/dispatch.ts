import type { RunStart, Schedule } from '../../../planning/runs/run-starts.ts';
import { minBy, range } from '../../../support/arrays.ts';
import type { Machine, Plant, Product, Setup } from './plant.ts';

/** Each machine stays on the product with the shortest minimum lot. */
export function idleSchedule({ machines }: Plant): Schedule {
  return machines.map((machine) => [{ period: 0, setup: quickestSetup(machine) }]);
}

function quickestSetup({ setups }: Machine): number {
  return minBy(range(setups.length), (setup) => setups[setup].minimumLot * setups[setup].hoursPerUnit) ?? 0;
}

/** A machine while a period is filled. */
interface Loading {
  machine: Machine;
  runs: RunStart[];
  hoursLeft: number;
  lots: number;
}

/**
 * A start for the search, as a dispatcher would make it. In each period the machine with the most hours left takes a
 * product that runs out in it, and later one that runs out in the next. It prefers those that it makes well.
 */
export function dispatchedSchedule(plant: Plant): Schedule {
  const { products, machines, lotsPerPeriod } = plant;
  const stock = products.map(({ opening }) => opening);
  const schedule = machines.map((): RunStart[] => []);
  const leastHours = products.map(() => Infinity);
  for (const { product, hoursPerUnit } of machines.flatMap(({ setups }) => setups))
    leastHours[product] = Math.min(leastHours[product], hoursPerUnit);

  function loadNext(loading: Loading, period: number, ahead: number): boolean {
    const { machine, runs, hoursLeft } = loading;
    const present = runs.at(-1)?.setup;
    const offers = machine.setups.flatMap((setup, index) => {
      const { product, hoursPerUnit, minimumLot } = setup;
      const short = (ahead > 0 ? (products[product].demand[period + 1] ?? 0) : 0) - stock[product];
      const lost = present === undefined ? 0 : machine.changeoverHours[present][index];
      const least = index === present ? 0 : minimumLot;
      if (short <= 0 || lost + least * hoursPerUnit >= hoursLeft) return [];
      const cost = present === undefined ? 0 : machine.changeoverCost[present][index];
      const wanted = Math.max(least, short + worthHolding(products[product], period + ahead, cost));
      const quantity = Math.min(wanted, (hoursLeft - lost) / hoursPerUnit);
      const hours = lost + quantity * hoursPerUnit;
      return { index, setup, quantity, hours, efficiency: (quantity * leastHours[product]) / hours };
    });
    const best = minBy(offers, ({ efficiency, setup }) => -efficiency * urgency(setup, period));
    if (!best) return false;
    if (best.index !== present) runs.push({ period, setup: best.index });
    stock[best.setup.product] += best.quantity;
    loading.hoursLeft -= best.hours;
    return ++loading.lots < lotsPerPeriod;
  }

  /** Grows with the periods of demand that are overdue, so that no product is passed over for ever. */
  function urgency({ product }: Setup, period: number): number {
    const overdue = Math.max(0, -stock[product]);
    return 1 + (0.1 * overdue) / (products[product].demand[period] || overdue || 1);
  }

  for (const period of range(plant.periods)) {
    for (const [product, { demand }] of products.entries()) stock[product] -= demand[period];
    const loadings = machines.map((machine, index) => ({
      machine,
      runs: schedule[index],
      hoursLeft: machine.hours[period],
      lots: 0,
    }));
    for (const ahead of [0, 1]) {
      const free = new Set(loadings.filter(({ lots }) => lots < lotsPerPeriod));
      while (free.size > 0) {
        const next = minBy(free, ({ hoursLeft }) => -hoursLeft) ?? loadings[0];
        if (!loadNext(next, period, ahead)) free.delete(next);
      }
    }
    for (const { machine, runs } of loadings)
      if (runs.length === 0) runs.push({ period, setup: quickestSetup(machine) });
  }
  return schedule;
}

/** The demand after `period` that is cheaper to hold than to change over for again. */
function worthHolding({ demand, holdingCost }: Product, period: number, changeoverCost: number): number {
  let [units, cost] = [0, 0];
  for (let later = period + 1; later < demand.length; later++) {
    cost += holdingCost * demand[later] * (later - period);
    if (cost > changeoverCost) break;
    units += demand[later];
  }
  return units;
}
