import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { clamp, mean } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { insert, moves } from './moves.ts';
import { filled, readyAt, Schedule, trayCount } from './schedule.ts';
import type { CuringData, CuringPlan } from './schema.ts';

/** Every move costs all trays again, so with more than these a search would hardly move. */
const mostTrays = 20_000;

export function curingLandscape(data: CuringData): Landscape<CuringPlan> {
  const runCost = mean(data.runCosts.map(({ cost }) => cost)) || 1;
  return {
    temperatures: () => ({ first: 0.1 * runCost, last: 0.004 * runCost }),
    enter(plan, random, cooled = 1) {
      if (trayCount(data) > mostTrays) return undefined;
      const schedule = new Schedule(data);
      if (plan) schedule.adopt(plan);
      else {
        for (const { trays } of schedule.units)
          schedule.attempt(() => trays.every((tray) => insert(schedule, tray, random)));
      }
      return new CuringWalker(schedule, clamp((0.9 - cooled) / 0.4, 0, 1));
    },
  };
}

class CuringWalker implements Walker<CuringPlan> {
  cost: number;
  private rebate: number;

  /**
   * A load costs the same however full, so nothing leads to one load fewer. Moves therefore see a rebate on the square
   * of each load's empty share, times `guidance`, which gathers the spare room in one load until it can go.
   */
  constructor(
    private readonly schedule: Schedule,
    private readonly guidance: number,
  ) {
    [this.cost, this.rebate] = this.measure();
  }

  step(random: Random, threshold: number): void {
    const { schedule } = this;
    if (schedule.trays.length === 0) return;
    schedule.forget();
    schedule.attempt(() => {
      if (!random.pick(moves)(schedule, random.pick(schedule.trays), random)) return false;
      const [cost, rebate] = this.measure();
      if (cost - rebate > threshold - this.rebate) return false;
      [this.cost, this.rebate] = [cost, rebate];
      return true;
    });
  }

  plan(): CuringPlan {
    return this.schedule.plan();
  }

  /** Too high while a later unit is assembled before an earlier one, since the evaluator serves demand in order. */
  private measure(): [cost: number, rebate: number] {
    const { cures, units, data } = this.schedule;
    let [cost, rebate] = [0, 0];
    for (const { loads, runCosts } of cures) {
      for (const load of loads) {
        cost += runCosts[load.autoclave];
        rebate += runCosts[load.autoclave] * (1 - filled(load) / data.autoclaves[load.autoclave].length) ** 2;
      }
    }
    for (const unit of units) {
      const assembled = this.schedule.assemblyOf(unit);
      const { holdingCost, backlogCost } = data.products[unit.product];
      cost += Math.max(holdingCost * (unit.due - assembled), backlogCost * (assembled - unit.due));
      for (const tray of unit.trays) if (tray.load) cost += tray.holdingCost * (assembled - readyAt(tray.load));
    }
    return [cost, this.guidance * rebate];
  }
}
