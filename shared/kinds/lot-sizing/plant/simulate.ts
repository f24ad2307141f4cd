import { sum, zeros } from '../../../support/arrays.ts';
import { type Changeover, noChangeover } from './changeovers.ts';
import type { Lot, Machine, Plant, Product, Rate } from './plant.ts';
import type { Schedule } from './schedule.ts';

/** A lot, with the changeover that leads to it. */
export interface Step extends Lot {
  /** What the machine was set up for. */
  after: Rate | undefined;
  changeover: Changeover;
}

/** Hours by period. */
export interface MachineLoad {
  steps: Step[];
  production: number[];
  changeovers: number[];
  /** Beyond the machine's own hours, whether or not that is allowed. */
  overtime: number[];
}

/** Units by period. The last three are levels at its end. */
export interface StockFlow {
  /** Lots, purchases and receipts that enter stock, with the opening stock in the first period. */
  arrived: number[];
  /** By lots of other products. */
  used: number[];
  delivered: number[];
  wasted: number[];
  /** Negative where the plan takes what is not there. */
  held: number[];
  owed: number[];
  missingSafety: number[];
}

/** What happens when a plan is followed, by machine and by product. */
export interface Simulation {
  machines: MachineLoad[];
  products: StockFlow[];
}

export function simulate(plant: Plant, { lots, purchases, waste }: Schedule): Simulation {
  const started = purchases.map((units) => [...units]);
  const used = zeros(plant.products.length, plant.periods);
  for (const { rate, period, quantity } of lots.flat()) {
    started[rate.product][period] += quantity;
    for (const part of plant.products[rate.product].components) used[part.product][period] += part.quantity * quantity;
  }
  return {
    machines: plant.machines.map((machine, index) => loadOf(machine, lots[index])),
    products: plant.products.map((product, index) => {
      const arrived = product.receipts.map((units, period) => units + (started[index][period - product.leadTime] ?? 0));
      return flowOf(product, arrived, used[index], waste[index]);
    }),
  };
}

export function loadOf(machine: Machine, lots: Lot[]): MachineLoad {
  const [production, changeovers] = zeros(2, machine.hours.length);
  const steps = lots.map(({ rate, period, quantity }, index): Step => {
    const after = index > 0 ? lots[index - 1].rate : machine.setUpFor;
    const changeover = after ? machine.changeovers[after.setup][rate.setup] : noChangeover;
    production[period] += rate.hoursPerUnit * quantity;
    changeovers[period] += changeover.hours;
    return { rate, period, quantity, after, changeover };
  });
  const overtime = machine.hours.map((hours, period) => Math.max(0, production[period] + changeovers[period] - hours));
  return { steps, production, changeovers, overtime };
}

/**
 * The oldest units go first. Late demand is served as soon as it can be, but not from what later lots need. What
 * outlives its shelf life is thrown away, whether or not the plan lists it.
 */
function flowOf(product: Product, arrived: number[], used: number[], listedWaste: number[]): StockFlow {
  const { demand, backlogCost, shelfLife, stale, safetyStock } = product;
  const [reserved, delivered, wasted, held, owed, missingSafety] = zeros(6, demand.length);
  for (let period = demand.length - 1; period > 0; period--)
    reserved[period - 1] = Math.max(0, reserved[period] + used[period] + listedWaste[period] - arrived[period]);
  let [stock, late] = [0, 0];
  for (let period = 0; period < demand.length; period++) {
    stock += arrived[period] - used[period] - listedWaste[period];
    late += demand[period];
    delivered[period] = backlogCost === undefined ? late : Math.min(late, Math.max(0, stock - reserved[period]));
    stock -= delivered[period];
    late -= delivered[period];
    const fresh = (): number => sum(arrived.slice(Math.max(0, period + 1 - shelfLife), period + 1)) - stale[period];
    const expired = period < shelfLife && stale[period] === 0 ? 0 : Math.max(0, stock - fresh());
    stock -= expired;
    wasted[period] = listedWaste[period] + expired;
    held[period] = stock;
    owed[period] = late;
    missingSafety[period] = Math.max(0, safetyStock - Math.max(0, stock - late));
  }
  return { arrived, used, delivered, wasted, held, owed, missingSafety };
}
