import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { mean } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { byStart, listSchedule, longestFirst, planOf, type Starts, seat, startsOf } from './schedules.ts';
import type { FloatData, FloatPlan } from './schema.ts';

export function floatLandscape(data: FloatData): Landscape<FloatPlan> {
  const usualJob = mean(data.jobs.map(({ plates }) => plates)) * data.cycleSeconds;
  return {
    temperatures: () => ({ first: 0.02 * usualJob, last: 0.0005 * usualJob }),
    enter: (plan) => new OrderWalker(data, plan ? startsOf(data, plan) : longestFirst(data)),
  };
}

/** Its position is a list of the jobs, and a delay for each: it can pay to leave an offloader idle. */
class OrderWalker implements Walker<FloatPlan> {
  cost: number;
  private order: number[];
  private delays: number[];
  private readonly events: Float64Array;

  constructor(
    private readonly data: FloatData,
    starts: Starts,
  ) {
    this.order = byStart(starts);
    this.delays = seat(data, starts).delays;
    this.events = new Float64Array(2 * starts.length);
    this.cost = this.secondsOf(starts);
  }

  step(random: Random, threshold: number): void {
    let { order, delays } = this;
    const from = random.below(order.length);
    const [to, kind] = [random.below(order.length), random.next()];
    if (kind < 0.6) order = order.with(from, order[to]).with(to, order[from]);
    else if (kind < 0.8) order = order.toSpliced(from, 1).toSpliced(to, 0, order[from]);
    else if (kind < 0.9)
      order = [
        ...order.slice(0, Math.min(from, to)),
        ...order.slice(Math.min(from, to), Math.max(from, to) + 1).reverse(),
        ...order.slice(Math.max(from, to) + 1),
      ];
    else
      delays = delays.with(
        from,
        random.chance(0.5)
          ? 0
          : Math.max(0, delays[from] + Math.round(random.uniform(-1, 1) ** 3 * this.data.jobs[to].plates)),
      );
    const cost = this.secondsOf(listSchedule(this.data, order, delays));
    if (cost <= threshold) [this.order, this.delays, this.cost] = [order, delays, cost];
  }

  plan(): FloatPlan {
    return planOf(this.data, listSchedule(this.data, this.order, this.delays));
  }

  /** An event is a rotation with the number of a start or an end, in one value, so that a plain sort orders them. */
  private secondsOf(starts: Starts): number {
    const { events, data } = this;
    const { jobs, cycleSeconds } = data;
    for (let job = 0; job < jobs.length; job++) {
      events[2 * job] = starts[job] * events.length + 2 * job;
      events[2 * job + 1] = (starts[job] + jobs[job].plates) * events.length + 2 * job + 1;
    }
    events.sort();
    let [seconds, cutting, running, last] = [0, 0, 0, 0];
    for (const event of events) {
      const rotation = Math.floor(event / events.length);
      const number = event - rotation * events.length;
      if (running > 0) seconds += (rotation - last) * Math.max(cycleSeconds, cutting);
      const sign = 1 - 2 * (number & 1);
      cutting += sign * jobs[number >> 1].cuttingSeconds;
      running += sign;
      last = rotation;
    }
    return seconds;
  }
}
