import { exceeds } from '../../../planning/checks.ts';
import { sum, zeros } from '../../../support/arrays.ts';
import { shortRuns } from './evaluate.ts';
import type { Lot, Machine, Plant, Rate } from './plant.ts';
import { loadOf } from './simulate.ts';

/** What a machine's frozen lots leave to the lots after them. */
export interface Opening {
  setUpFor: Rate | undefined;
  /** What the run under way still has to make. */
  debt: number;
  /** By period, without overtime. Negative where the frozen lots need some. */
  hoursLeft: number[];
  /** Of the frozen lots and their changeovers. */
  cost: number;
}

export function openingOf(machine: Machine): Opening {
  const { steps, production, changeovers } = loadOf(machine, machine.frozen);
  const lastRun = steps.slice(
    Math.max(
      0,
      steps.findLastIndex(({ rate, after }) => rate !== after),
    ),
  );
  const [short] = lastRun.length > 0 ? shortRuns({ ...machine, setUpFor: lastRun[0].after }, lastRun) : [];
  return {
    setUpFor: steps.at(-1)?.rate ?? machine.setUpFor,
    debt: short ? short.rate.minimumLot - short.quantity : 0,
    hoursLeft: machine.hours.map((hours, period) => hours - production[period] - changeovers[period]),
    cost: sum(steps.map(({ rate, quantity, changeover }) => changeover.cost + rate.unitCost * quantity)),
  };
}

/** By product and period, what is settled before any planning: receipts and frozen lots, and what those lots take. */
export function settledFlows({ products, machines, periods }: Plant): { arrivals: number[][]; uses: number[][] } {
  const arrivals = products.map(({ receipts }) => [...receipts]);
  const uses = zeros(products.length, periods);
  for (const { rate, period, quantity } of machines.flatMap(({ frozen }) => frozen)) {
    const { leadTime, components } = products[rate.product];
    if (period + leadTime < periods) arrivals[rate.product][period + leadTime] += quantity;
    for (const part of components) uses[part.product][period] += part.quantity * quantity;
  }
  return { arrivals, uses };
}

/** What a machine's lots make beyond its frozen ones, in the periods that are open. */
export function afterFrozen({ frozen, firstOpenPeriod }: Machine, lots: Lot[]): Lot[] {
  const unmatched = frozen.filter(({ period }) => period >= firstOpenPeriod);
  return lots.flatMap((lot) => {
    const match = unmatched.findIndex(({ rate, period }) => rate === lot.rate && period === lot.period);
    if (match < 0) return lot.period >= firstOpenPeriod ? lot : [];
    const [{ quantity }] = unmatched.splice(match, 1);
    return exceeds(lot.quantity, quantity) ? { ...lot, quantity: lot.quantity - quantity } : [];
  });
}
