import type { Landscape, Walker } from '../../../methods/search/index.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { greedySchedule } from './greedy.ts';
import { type Line, none, planOf, type Schedule, scheduleOf } from './line.ts';
import { blockMove, type Move, paperMove } from './moves.ts';
import type { LineData, LinePlan } from './schema.ts';

/** The paper's temperatures and its penalty for lateness are for changeovers of this mean cost. */
const paperChangeover = 150;

/**
 * With `blocks`, a position is the order of the batches, each made as late as it can be. With `paper` it is a
 * product or none for each period, late batches are penalised, and the start is random (Ceschia et al. 2017).
 */
export function lineLandscape(data: LineData, line: Line, moves: 'blocks' | 'paper'): Landscape<LinePlan> {
  const changeovers = line.changeover.flatMap((costs, from) => costs.filter((_, to) => to !== from));
  const scale = Math.max(mean(changeovers), 3 * mean(line.holding), tolerance.used) / paperChangeover;
  return {
    temperatures: () => ({ first: 37 * scale, last: 3 * scale }),
    enter(plan, random) {
      const greedy = plan ? undefined : greedySchedule(line);
      const schedule = plan ? scheduleOf(data, plan) : moves === 'paper' && greedy ? random.shuffled(greedy) : greedy;
      // Where idling loses the setup, it matters where the idle periods are.
      return (
        schedule &&
        new SequenceWalker(data, line, schedule, {
          isPacked: moves === 'blocks' && line.keepsSetup,
          draw: moves === 'paper' ? paperMove : blockMove,
          lateness: 1000 * scale,
        })
      );
    },
  };
}

interface Rules {
  /** The sequence holds no idle periods, and each batch is made as late as it can be. */
  isPacked: boolean;
  draw: Move;
  lateness: number;
}

/** By place in the sequence. `cost` is the holding or lateness there. */
interface Places {
  product: Int32Array;
  order: Int32Array;
  period: Int32Array;
  cost: Float64Array;
}

class SequenceWalker implements Walker<LinePlan> {
  cost: number;
  private readonly now: Places;
  private readonly trial: Places;
  private readonly lastOrder: Int32Array;
  private readonly span = { first: 0, last: 0 };

  constructor(
    private readonly data: LineData,
    private readonly line: Line,
    schedule: Schedule,
    private readonly rules: Rules,
  ) {
    const sequence = schedule.filter((product) => !rules.isPacked || product !== none);
    const made = line.due.map(() => 0);
    const placesOf = (): Places => ({
      product: Int32Array.from(sequence),
      order: new Int32Array(sequence.length),
      period: new Int32Array(sequence.length),
      cost: new Float64Array(sequence.length),
    });
    [this.now, this.trial] = [placesOf(), placesOf()];
    this.now.order.set(sequence.map((product) => (product === none ? 0 : made[product]++)));
    this.lastOrder = new Int32Array(line.products);
    this.time(0, sequence.length - 1, Infinity);
    this.accept(0, sequence.length - 1);
    this.cost = line.fixedCost + sum(this.now.cost) + this.changeoverCost(this.now.product, 0, sequence.length - 1);
  }

  step(random: Random, threshold: number): void {
    const { now, trial, span } = this;
    if (!this.rules.draw(trial.product, span, random)) return;
    const { first, last } = span;
    const changed =
      this.cost + this.changeoverCost(trial.product, first, last) - this.changeoverCost(now.product, first, last);
    const cost = changed + this.time(first, last, threshold - changed);
    if (cost <= threshold) {
      this.cost = cost;
      this.accept(span.first, last);
    } else for (let place = first; place <= last; place++) trial.product[place] = now.product[place];
  }

  plan(): LinePlan {
    const schedule = range(this.line.periods).fill(none);
    for (const [place, product] of this.now.product.entries()) schedule[this.now.period[place]] = product;
    return planOf(this.data, schedule);
  }

  /**
   * Dates the trial's batches from `last` down, until they are as before, and moves the span's start to there.
   * Returns the change in cost, or Infinity if they do not fit or cannot come to `allowance`.
   */
  private time(first: number, last: number, allowance: number): number {
    const { now, trial, line, rules, lastOrder } = this;
    let [change, saved] = [0, 0];
    for (let place = first; place <= last; place++) {
      if (now.product[place] !== none) lastOrder[now.product[place]] = now.order[place];
      saved += now.cost[place];
    }
    let [place, following] = [last, last + 1 < now.period.length ? now.period[last + 1] : line.periods];
    for (; place >= 0; place--) {
      const product = trial.product[place];
      const order = place < first || product === none ? now.order[place] : lastOrder[product]--;
      const due = product === none ? place : order < line.due[product].length ? line.due[product][order] : line.periods;
      const period = rules.isPacked ? Math.min(due, following - 1) : place;
      if (place < first && period === now.period[place]) break;
      const cost = period < due ? line.holding[product] * (due - period) : rules.lateness * (period - due);
      change += cost - (place < first ? now.cost[place] : 0);
      if (period < 0 || (!rules.isPacked && change - saved > allowance)) return Infinity;
      trial.order[place] = order;
      trial.period[place] = following = period;
      trial.cost[place] = cost;
    }
    this.span.first = place + 1;
    return change - saved;
  }

  private accept(first: number, last: number): void {
    const { now, trial } = this;
    for (let place = first; place <= last; place++) {
      now.product[place] = trial.product[place];
      now.order[place] = trial.order[place];
      now.period[place] = trial.period[place];
      now.cost[place] = trial.cost[place];
    }
  }

  /** Into each place from `first` to `last`, and out of the last. */
  private changeoverCost(products: Int32Array, first: number, last: number): number {
    const { keepsSetup, changeover, opening } = this.line;
    const setupAt = (place: number): number =>
      products[place] === none && !keepsSetup ? this.line.products : products[place];
    let before = first - 1;
    while (before >= 0 && setupAt(before) === none) before--;
    let [cost, costsFrom] = [0, before < 0 ? opening : changeover[setupAt(before)]];
    for (let place = first; place < products.length; place++) {
      const setup = setupAt(place);
      if (setup === none) continue;
      cost += costsFrom[setup];
      costsFrom = changeover[setup];
      if (place > last) break;
    }
    return cost;
  }
}
