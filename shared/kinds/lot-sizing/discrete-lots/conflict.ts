import type { Term } from '../../../model/builder.ts';
import type { Inequality } from '../../../model/extend.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import type { Network } from './network.ts';

/** The sets SP and SD of Gicquel and Minoux (2015), and the setups in neither. */
export const sides = ['neither', 'producing', 'waiting'] as const;
export type Side = (typeof sides)[number];

/**
 * Their inequality (9) at an LP point: if a producing setup takes `period`, then all that the waiting products owe by
 * `horizon` must fit into the other periods.
 */
export class Conflict {
  readonly side: Side[];
  /** By setup: its orders due by the horizon, and the last such date. */
  readonly orders: number[];
  private readonly lastDue: number[];
  /** By period, the setups of the waiting products that still owe something then. */
  private readonly room: Float64Array;
  private readonly farPeriods: number[];

  constructor(
    line: Line,
    private readonly network: Network,
    private readonly values: Float64Array,
    private readonly period: number,
    horizon: number,
  ) {
    const owed = line.due.map((dates) => dates.filter((date) => date <= horizon));
    this.orders = owed.map(({ length }) => length);
    this.lastDue = owed.map((dates) => dates.at(-1) ?? -1);
    this.side = owed.map(() => 'neither');
    this.room = new Float64Array(horizon + 1);
    this.farPeriods = range(horizon + 1).filter((other) => Math.abs(other - period) > 1);
  }

  setupAt(setup: number, period = this.period): number {
    return this.values[this.network.setups[period][setup][0]];
  }

  move(setup: number, side: Side): void {
    const change = Number(side === 'waiting') - Number(this.side[setup] === 'waiting');
    this.side[setup] = side;
    for (let period = 0; change !== 0 && period <= this.lastDue[setup]; period++)
      this.room[period] += change * this.setupAt(setup, period);
  }

  on(side: Side): number[] {
    return range(this.side.length).filter((setup) => this.side[setup] === side);
  }

  /** What a waiting product adds to the violation, before the far periods take their part. */
  gainOf(waiting: number, producing: number[]): number {
    const taken = (setup: number): number =>
      sum(this.flowsBetween(setup, waiting).map((column) => this.values[column]));
    return sum(producing.map((setup) => this.orders[waiting] * this.setupAt(setup) - taken(setup)));
  }

  violation(): number {
    const producing = this.on('producing').filter((setup) => this.setupAt(setup) > 0);
    const taken = sum(producing.map((setup) => this.setupAt(setup)));
    let violation = sum(this.on('waiting').map((waiting) => this.gainOf(waiting, producing)));
    for (const period of this.farPeriods) violation -= Math.min(this.room[period], taken);
    return violation;
  }

  /** Of each minimum it keeps the term that is smaller at the point. */
  inequality(): Inequality {
    const [producing, waiting] = [this.on('producing'), this.on('waiting')];
    const columnOf = (setup: number, period: number): number => this.network.setups[period][setup][0];
    const taken = sum(producing.map((setup) => this.setupAt(setup)));
    const roomy = this.farPeriods.filter((period) => this.room[period] > taken);
    const cramped = this.farPeriods.filter((period) => this.room[period] <= taken);
    const owed = sum(waiting.map((product) => this.orders[product]));
    const terms = producing.map((setup): Term => [roomy.length - owed, columnOf(setup, this.period)]);
    for (const product of waiting) {
      for (const period of cramped) if (period <= this.lastDue[product]) terms.push([1, columnOf(product, period)]);
      for (const setup of producing) for (const column of this.flowsBetween(setup, product)) terms.push([1, column]);
    }
    return { terms, least: 0 };
  }

  /** The changeovers by which a waiting product could use the periods just before and after. */
  private flowsBetween(producing: number, waiting: number): number[] {
    const { period, network, lastDue } = this;
    const flows = period > 0 && lastDue[waiting] >= period - 1 ? [network.flow[period][waiting][producing]] : [];
    if (lastDue[waiting] > period) flows.push(network.flow[period + 1][producing][waiting]);
    return flows;
  }
}
