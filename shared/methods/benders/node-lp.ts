import type { Model } from '../../model/model.ts';
import { submodel } from '../../model/submodel.ts';
import * as tolerance from '../../model/tolerances.ts';
import { range } from '../../support/arrays.ts';
import { checkedCost, Minorant } from './certificate.ts';
import { type Clock, RecourseLp } from './recourse-lp.ts';

/** The LP of a search over a subproblem, at whatever bounds `model` has now. Its answers are checked. */
export class NodeLp {
  cost = Infinity;
  private readonly certificate: Minorant;

  /** `lp` must be that of `model`. `expand` turns its values into those of the whole subproblem. */
  constructor(
    readonly model: Model,
    private readonly lp: RecourseLp,
    readonly links: Float64Array,
    private readonly expand = (values: Float64Array): Float64Array => values.slice(),
  ) {
    this.certificate = new Minorant(model.cost.length, links.length);
  }

  get values(): Float64Array {
    return this.lp.values;
  }

  solution(): Float64Array {
    return this.expand(this.values);
  }

  /** The bound, which is Infinity without a solution. Undefined if the answer does not stand the check. */
  solve(clock: Clock): number | undefined {
    const { lp, model, links, certificate } = this;
    if (!lp.hold(links)) return Infinity;
    if (lp.solveInPlace(clock) === 'ray') {
      if (certificate.provesInfeasible(model, lp.duals, links)) return Infinity;
    } else {
      this.cost = checkedCost(model, links.length, lp.values);
      if (certificate.provesOptimal(model, lp.duals, links, this.cost)) return certificate.at(links);
    }
    lp.forgetBasis();
    return undefined;
  }

  /** Takes away the values whose reduced cost alone is more than `room`. Integers must have whole bounds. */
  tighten(room: number): void {
    const { lower, upper, integer } = this.model;
    const { slopes } = this.certificate;
    for (let column = 0; column < slopes.length; column++) {
      const slope = slopes[column];
      if (Math.abs(slope) < tolerance.used || !Number.isFinite(slope > 0 ? lower[column] : upper[column])) continue;
      const reach = integer[column] ? Math.floor(room / Math.abs(slope) + tolerance.rounding) : room / Math.abs(slope);
      if (!(reach < upper[column] - lower[column])) continue;
      if (slope > 0) upper[column] = lower[column] + reach;
      else lower[column] = upper[column] - reach;
    }
  }

  /** The same LP without its fixed columns, if they are many, and without the rows that then say nothing. */
  narrowed(): NodeLp {
    const { model } = this;
    const fixed = model.lower.slice();
    const columns = range(fixed.length).filter((column) => fixed[column] !== model.upper[column]);
    if (columns.length > 0.9 * fixed.length) return this;
    const allRows = range(model.rowLower.length);
    const { rows, rowLower, rowUpper } = submodel(model, columns, allRows, fixed);
    const matters = (row: number): boolean =>
      rows.starts[row + 1] > rows.starts[row] || rowLower[row] > tolerance.primal || rowUpper[row] < -tolerance.primal;
    const smaller = submodel(model, columns, allRows.filter(matters), fixed);
    const lp = new RecourseLp(smaller, { links: new Int32Array(), varying: [] });
    return new NodeLp(smaller, lp, new Float64Array(), (values) => {
      for (const [place, column] of columns.entries()) fixed[column] = values[place];
      return this.expand(fixed);
    });
  }
}
