import { sum } from '../../../../support/arrays.ts';
import type { Line } from '../line.ts';

/**
 * How many of its orders a product can have made by each boundary, where boundary `b` lies before period `b`. The
 * dynamic programs have an entry for each such count. Arrays here are indexed by `boundary * setups + setup`.
 */
export class Counts {
  readonly least: Int32Array;
  readonly most: Int32Array;
  /** A count's entry is this plus the count. */
  readonly origin: Int32Array;
  readonly entries: number = 0;

  constructor({ periods, due }: Line) {
    const cells = (periods + 1) * due.length;
    [this.least, this.most, this.origin] = [new Int32Array(cells), new Int32Array(cells), new Int32Array(cells)];
    const overdue = due.map(() => 0);
    for (let boundary = 0, cell = 0; boundary <= periods; boundary++) {
      const needed = due.map((orders, setup) => {
        while (orders[overdue[setup]] < boundary) overdue[setup]++;
        return Math.max(overdue[setup], orders.length - (periods - boundary));
      });
      const spare = boundary - sum(needed);
      for (let setup = 0; setup < due.length; setup++, cell++) {
        this.least[cell] = needed[setup];
        this.most[cell] = Math.min(due[setup].length, needed[setup] + spare);
        this.origin[cell] = this.entries - needed[setup];
        this.entries += Math.max(0, this.most[cell] - needed[setup] + 1);
      }
    }
  }
}
