import { type TrialLp, trialLp } from '../../../lp/trial-lp.ts';
import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { ModelBuilder, type Term } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { drawMove } from '../../../planning/runs/run-moves.ts';
import { changedPeriods, type RunStart, type Schedule, withoutRepeats } from '../../../planning/runs/run-starts.ts';
import { mean, minBy, range, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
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

class LinesWalker implements Walker<LinesPlan> {
  private readonly lp: TrialLp;
  private readonly schedule: Schedule;
  private changeoverCost = 0;
  private readonly startsOfSetup: Int32Array;

  constructor(
    private readonly plant: Plant,
    private readonly layout: QuantityLp,
  ) {
    this.lp = trialLp(layout.model);
    this.schedule = plant.machines.map(() => []);
    this.startsOfSetup = new Int32Array(plant.products.length);
  }

  get cost(): number {
    return this.changeoverCost + this.lp.objective;
  }

  step(random: Random, threshold: number): void {
    const edits = drawMove(this.plant, this.schedule, random);
    for (const edit of edits) {
      edit.runs = withoutRepeats(edit.runs);
      if (edit.runs[0]?.period > 0) edit.runs[0] = { period: 0, setup: edit.runs[0].setup };
    }
    if (edits.length > 0) this.moveTo(edits, threshold);
  }

  /** Gives machines new runs if they fit and the cost stays within `threshold`. */
  moveTo(edits: { machine: number; runs: readonly RunStart[] }[], threshold: number): boolean {
    let { changeoverCost } = this;
    for (const { machine, runs } of edits) {
      if (!this.fits(machine, runs)) return false;
      changeoverCost += this.costOf(machine, runs) - this.costOf(machine, this.schedule[machine]);
    }
    for (const { machine, runs } of edits) this.openLots(machine, runs);
    if (!this.lp.acceptIfBelow(threshold - changeoverCost)) return false;
    for (const { machine, runs } of edits) this.schedule[machine] = runs;
    this.changeoverCost = changeoverCost;
    return true;
  }

  plan(): LinesPlan {
    return planOf(this.plant, this.schedule, (machine, setup, period) =>
      this.lp.value(this.layout.quantity[machine][period][setup]),
    );
  }

  dispose(): void {
    this.lp.dispose?.();
  }

  private costOf(machine: number, runs: readonly RunStart[]): number {
    const { changeoverCost } = this.plant.machines[machine];
    let cost = 0;
    for (let index = 1; index < runs.length; index++) cost += changeoverCost[runs[index - 1].setup][runs[index].setup];
    return cost;
  }

  /** Whether the runs are in order, and each period holds its changeovers and minimum lots. */
  private fits(machine: number, runs: readonly RunStart[]): boolean {
    const { setups, hours, changeoverHours } = this.plant.machines[machine];
    let [lots, used] = [0, 0];
    for (let index = 0; index < runs.length; index++) {
      const { period, setup } = runs[index];
      if (index > 0 && period !== runs[index - 1].period) {
        if (period < runs[index - 1].period || period >= hours.length) return false;
        lots = 0;
        used = 0;
      }
      used += setups[setup].minimumLot * setups[setup].hoursPerUnit;
      if (index > 0) used += changeoverHours[runs[index - 1].setup][setup];
      if (++lots > this.plant.lotsPerPeriod || used > hours[period] + tolerance.rounding) return false;
    }
    return runs[0]?.period === 0;
  }

  /** Sets the LP's bounds for the periods in which `runs` differ from the machine's present ones. */
  private openLots(machine: number, runs: readonly RunStart[]): void {
    const { setups, hours, changeoverHours } = this.plant.machines[machine];
    const { lp, startsOfSetup } = this;
    const [firstPeriod, lastPeriod] = changedPeriods(this.schedule[machine], runs, hours.length);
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
  /** Each machine stays on the product with the shortest minimum lot. */
  const idleSchedule = (): Schedule =>
    plant.machines.map(({ setups }) => [
      {
        period: 0,
        setup: minBy(range(setups.length), (setup) => setups[setup].minimumLot * setups[setup].hoursPerUnit) ?? 0,
      },
    ]);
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
    enter(plan) {
      const walker = new LinesWalker(plant, layout());
      const schedule = plan ? scheduleOf(plant, plan) : idleSchedule();
      if (
        walker.moveTo(
          schedule.map((runs, machine) => ({ machine, runs })),
          Infinity,
        )
      )
        return walker;
      walker.dispose();
      return undefined;
    },
  };
}
