import { trialLp } from '../../../lp/trial-lp.ts';
import type { Landscape } from '../../../methods/search/index.ts';
import { ModelBuilder, type Term } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { type RunStart, type Schedule, withoutRepeats } from '../../../planning/runs/run-starts.ts';
import { RunWalker } from '../../../planning/runs/run-walker.ts';
import { mean, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { dispatchedSchedule } from './dispatch.ts';
import type { Plant } from './plant.ts';
import { planOf, scheduleOf } from './schedule.ts';
import type { LinesPlan } from './schema.ts';
import { addStock } from './stock.ts';

/** One quantity per machine, period and setup, all closed. A schedule only opens bounds and takes hours away. */
interface QuantityLp {
  model: Model;
  quantity: number[][][];
  capacityRow: number[][];
}

function quantityLp(plant: Plant): QuantityLp {
  const builder = new ModelBuilder();
  const quantity = plant.machines.map(({ hours, setups }) =>
    hours.map(() => setups.map(({ unitCost }) => builder.continuous({ cost: unitCost, upper: 0 }))),
  );
  const capacityRow = plant.machines.map(({ hours, setups }, machine) =>
    hours.map((available, period) =>
      builder.atMost(
        setups.map(({ hoursPerUnit }, setup): Term => [hoursPerUnit, quantity[machine][period][setup]]),
        available,
      ),
    ),
  );
  // A price on overfilling the warehouse, dearer than any use of the space, lets the search start anywhere.
  const overflowCost = 100 * plant.periods * (1 + Math.max(...plant.products.map(({ backlogCost }) => backlogCost)));
  addStock(builder, plant, (machine, setup, period) => [quantity[machine][period][setup]], overflowCost);
  return { model: builder.build(), quantity, capacityRow };
}

class LinesWalker extends RunWalker<LinesPlan> {
  private readonly startsOfSetup: Int32Array;

  constructor(
    private readonly plant: Plant,
    private readonly layout: QuantityLp,
  ) {
    super(trialLp(layout.model), plant);
    this.startsOfSetup = new Int32Array(plant.products.length);
  }

  plan(): LinesPlan {
    return planOf(this.plant, this.schedule, (machine, setup, period) =>
      this.lp.value(this.layout.quantity[machine][period][setup]),
    );
  }

  protected scheduleOf(plan: LinesPlan | undefined): Schedule {
    return plan ? scheduleOf(this.plant, plan) : dispatchedSchedule(this.plant);
  }

  protected tidy(_: number, edited: readonly RunStart[]): RunStart[] {
    const runs = withoutRepeats(edited);
    if (runs[0]?.period > 0) runs[0] = { period: 0, setup: runs[0].setup };
    return runs;
  }

  /** The runs must be in order, and each period must hold its changeovers and minimum lots. */
  protected costOf(machine: number, runs: readonly RunStart[]): number {
    const { setups, hours, changeoverHours, changeoverCost } = this.plant.machines[machine];
    let [cost, lots, used] = [0, 0, 0];
    for (let index = 0; index < runs.length; index++) {
      const { period, setup } = runs[index];
      if (index === 0 ? period !== 0 : period < runs[index - 1].period || period >= hours.length) return Infinity;
      if (index > 0) {
        if (period > runs[index - 1].period) lots = used = 0;
        used += changeoverHours[runs[index - 1].setup][setup];
        cost += changeoverCost[runs[index - 1].setup][setup];
      }
      used += setups[setup].minimumLot * setups[setup].hoursPerUnit;
      if (++lots > this.plant.lotsPerPeriod || used > hours[period] + tolerance.rounding) return Infinity;
    }
    return cost;
  }

  protected openLots(machine: number, runs: readonly RunStart[], firstPeriod: number, lastPeriod: number): void {
    const { setups, hours, changeoverHours } = this.plant.machines[machine];
    const { lp, startsOfSetup } = this;
    let next = 0;
    while (next < runs.length && runs[next].period < firstPeriod) next++;
    for (let period = firstPeriod; period <= lastPeriod; period++) {
      const first = next;
      let available = hours[period];
      for (; next < runs.length && runs[next].period === period; next++) {
        startsOfSetup[runs[next].setup]++;
        if (next > 0) available -= changeoverHours[runs[next - 1].setup][runs[next].setup];
      }
      const carried = first > 0 && next - first < this.plant.lotsPerPeriod ? runs[first - 1].setup : -1;
      const columns = this.layout.quantity[machine][period];
      for (let setup = 0; setup < setups.length; setup++) {
        const { minimumLot, hoursPerUnit } = setups[setup];
        const isOpen = setup === carried || startsOfSetup[setup] > 0;
        lp.setColumnBounds(
          columns[setup],
          startsOfSetup[setup] * minimumLot,
          isOpen ? hours[period] / hoursPerUnit : 0,
        );
        startsOfSetup[setup] = 0;
      }
      lp.setRowBounds(this.layout.capacityRow[machine][period], -Infinity, available);
    }
  }
}

export function linesLandscape(plant: Plant): Landscape<LinesPlan> {
  const layout = once(() => quantityLp(plant));
  return {
    temperatures() {
      const changeoverCost = mean(
        plant.machines.flatMap((machine) => machine.changeoverCost.flat()).filter((cost) => cost > 0),
      );
      const holdingPerPeriod = mean(
        plant.products.map(({ holdingCost, demand }) => (holdingCost * sum(demand)) / plant.periods),
      );
      const scale = changeoverCost || holdingPerPeriod || 1;
      return { first: 0.7 * scale, last: 0.035 * scale };
    },
    enter: (plan) => new LinesWalker(plant, layout()).startedAt(plan),
  };
}
