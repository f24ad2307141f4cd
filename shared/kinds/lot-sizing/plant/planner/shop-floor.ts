import * as tolerance from '../../../../model/tolerances.ts';
import { minBy, range, sum } from '../../../../support/arrays.ts';
import { roundedUp } from '../plant.ts';
import type { Step } from '../simulate.ts';
import type { Followed } from './followed.ts';
import { Supply } from './supply.ts';
import { WorkingClock } from './working-clock.ts';

/** A lot with its changeover, on the clock. Times are hours from the start of the horizon. */
export interface Slot extends Step {
  changeoverTimes: [start: number, end: number];
  times: [start: number, end: number];
  /** The component that kept the machine idle. */
  waitsFor?: number;
  /** A component that is not there, because the plan makes it only after this lot. */
  lacks?: number;
  /** A component that it takes as it is made, since there is no time to wait for all of it. */
  draws?: number;
  /** By how many working hours it ends after its period. */
  overrun: number;
}

/** The next lot of a machine, at the earliest that it can start. */
interface Candidate extends Pick<Slot, 'waitsFor' | 'lacks'> {
  step: Step;
  /** In the machine's hours of work. */
  changeoverFrom: number;
  from: number;
}

/** A lot that draws on a component while it runs takes it in up to so many portions. */
const portions = 20;

/**
 * Puts a plan on the clock. Each machine keeps the plan's order and starts every lot as early as its
 * components allow. The plan counts only hours per period, so waiting may push a lot into the next period's shifts.
 */
export class ShopFloor {
  /** By period, and once more for the end. */
  readonly periodStarts: number[];
  readonly clocks: WorkingClock[];
  /** By machine, in order. */
  readonly slots: Slot[][];
  readonly supplies: Supply[];
  /** By product, all that has left stock so far. */
  private readonly taken: number[];
  /** By machine, in its hours of work. */
  private readonly busyUntil: number[];

  constructor(private readonly followed: Followed) {
    const { plant, machines, products, noise } = followed;
    this.periodStarts = periodStartsOf(followed);
    this.clocks = plant.machines.map(
      (own, index) => new WorkingClock(own, machines[index].overtime, this.periodStarts),
    );
    this.slots = machines.map(() => []);
    this.supplies = noise.map((units) => new Supply(units));
    this.taken = products.map(() => 0);
    this.busyUntil = machines.map(() => 0);
    for (const period of range(plant.periods)) {
      this.receive(period);
      for (let next = this.nextIn(period); next; next = this.nextIn(period)) this.run(next);
      for (const [product, { delivered, wasted }] of products.entries())
        this.taken[product] += delivered[period] + wasted[period];
    }
  }

  /** Receipts and purchases are there when their period begins. */
  private receive(period: number): void {
    const { plant, schedule } = this.followed;
    for (const [product, { receipts, leadTime }] of plant.products.entries()) {
      const quantity = receipts[period] + (schedule.purchases[product][period - leadTime] ?? 0);
      this.supplies[product].add({ period, quantity, end: this.periodStarts[period] });
    }
  }

  /** The lot that can start first. If every machine waits for another, one goes ahead without its component. */
  private nextIn(period: number): Candidate | undefined {
    const candidates = this.followed.machines.flatMap(({ steps }, machine) => {
      const step: Step | undefined = steps[this.slots[machine].length];
      return step?.period === period ? this.earliest(step) : [];
    });
    const ready = candidates.filter(({ lacks }) => lacks === undefined);
    const startOf = ({ step, from }: Candidate): number => this.clocks[step.rate.machine].timeOf(from, 'start');
    return minBy(ready.length > 0 ? ready : candidates, startOf);
  }

  private earliest(step: Step): Candidate {
    const { rate, period, quantity, changeover } = step;
    const clock = this.clocks[rate.machine];
    const changeoverFrom = Math.max(this.busyUntil[rate.machine], clock.workedBefore[period]);
    const candidate: Candidate = { step, changeoverFrom, from: changeoverFrom + changeover.hours };
    for (const { product, quantity: each } of quantity > 0
      ? this.followed.plant.products[rate.product].components
      : []) {
      const time = this.supplies[product].timeOf(this.taken[product] + each * quantity, period);
      if (time === undefined) candidate.lacks = product;
      else if (clock.workedBy(time) > candidate.from + tolerance.visible)
        Object.assign(candidate, { from: clock.workedBy(time), waitsFor: product });
    }
    return candidate;
  }

  /** Where the wait would make the period's lots late, a lot starts sooner, as far as it then never runs dry. */
  private hastened({ step, changeoverFrom, from }: Candidate): number {
    const { rate, period, quantity, changeover } = step;
    const { plant, machines } = this.followed;
    const clock = this.clocks[rate.machine];
    const toCome = machines[rate.machine].steps
      .slice(this.slots[rate.machine].length)
      .filter((own) => own.period === period);
    const work =
      sum(toCome.map((own) => own.changeover.hours + own.quantity * own.rate.hoursPerUnit)) - changeover.hours;
    let start = Math.max(changeoverFrom + changeover.hours, clock.workedBefore[period + 1] - work);
    const portion = Math.max(rate.lotMultiple, roundedUp(quantity / portions, rate.lotMultiple));
    for (let made = 0; made < quantity && start < from; made += portion) {
      for (const { product, quantity: each } of plant.products[rate.product].components) {
        const time = this.supplies[product].timeOf(
          this.taken[product] + each * Math.min(quantity, made + portion),
          period,
        );
        start = Math.max(start, clock.workedBy(time ?? 0) - made * rate.hoursPerUnit);
      }
    }
    return start < from - tolerance.visible ? start : from;
  }

  private run(candidate: Candidate): void {
    const { step, changeoverFrom, lacks } = candidate;
    const { rate, period, quantity, changeover } = step;
    const { components, leadTime } = this.followed.plant.products[rate.product];
    const clock = this.clocks[rate.machine];
    const from = candidate.waitsFor === undefined ? candidate.from : this.hastened(candidate);
    const waitsFor = from > changeoverFrom + changeover.hours + tolerance.visible ? candidate.waitsFor : undefined;
    const draws = from < candidate.from ? candidate.waitsFor : undefined;
    const timesOf = (worked: number, hours: number): [number, number] => {
      const start = clock.timeOf(worked, 'start');
      return [start, Math.max(start, clock.timeOf(worked + hours, 'end'))];
    };
    const hours = Math.max(0, quantity) * rate.hoursPerUnit;
    const [times, changeoverTimes] = [timesOf(from, hours), timesOf(changeoverFrom, changeover.hours)];
    const overrun = Math.max(0, from + hours - clock.workedBefore[period + 1]);
    this.slots[rate.machine].push({ ...step, times, changeoverTimes, waitsFor, draws, lacks, overrun });
    this.busyUntil[rate.machine] = from + hours;
    for (const { product, quantity: each } of components) this.taken[product] += each * quantity;

    // Without a lead time, units can be taken as they are made, or batch by batch.
    const arrival = period + leadTime;
    const timeOf = (units: number): number =>
      timesOf(from, Math.min(quantity, roundedUp(units, rate.lotMultiple)) * rate.hoursPerUnit)[1];
    const end = Math.max(times[1], this.periodStarts[arrival] ?? Infinity);
    this.supplies[rate.product].add({ period: arrival, quantity, end, timeOf: leadTime === 0 ? timeOf : undefined });
  }
}

/** Without dates or shifts a period has no length of its own, and is as long as its longest machine works. */
function periodStartsOf({ plant, machines }: Followed): number[] {
  if (hasCalendar(plant)) return plant.horizon.firstDays.map((day) => 24 * day);
  const starts = [0];
  for (const period of range(plant.periods)) {
    const lengths = plant.machines.map(({ hours }, machine) => hours[period] + machines[machine].overtime[period]);
    starts.push(starts[period] + Math.max(...lengths));
  }
  return starts;
}

export function hasCalendar({ horizon, machines }: Followed['plant']): boolean {
  return horizon.isDated || machines.some(({ workingTime }) => workingTime);
}
