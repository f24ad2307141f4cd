import { Accumulator } from '../../../lp/accumulator.ts';
import type { Basis } from '../../../lp/node-simplex/basis.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { type Cut, cutFrom } from './cut.ts';
import type { Vertex } from './vertex.ts';

/** `side · column` is at least `side · bound`. */
interface Implied {
  column: number;
  side: number;
  bound: number;
}

/** A probe follows up this many entries of rows beyond those of the binary's own. */
const entriesPerProbe = 2000;
/** A continuous column must lose this share of its range to be followed up. */
const worthwhileShrink = 0.2;

/** What each value of a binary implies for other columns (probing, Savelsbergh 1994). It is kept from round to round. */
export class Implications {
  /** By twice the column, plus its value. Undefined where that value breaks a row. */
  private readonly known = new Map<number, Implied[] | undefined>();
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(private readonly basis: Basis) {
    this.lower = basis.model.lower.slice();
    this.upper = basis.model.upper.slice();
  }

  /** A bound that one value implies gives way, in a straight line, to the column's own at the other value. */
  cutsAt(vertex: Vertex, isLate: () => boolean): Cut[] {
    const { lower, upper, integer } = this.basis.model;
    const { values } = vertex;
    const sum = new Accumulator(lower.length);
    const cuts: (Cut | undefined)[] = [];
    for (let binary = 0; binary < lower.length; binary++) {
      if (!integer[binary] || upper[binary] - lower[binary] !== 1 || !vertex.isFractional(binary)) continue;
      if (isLate()) break;
      for (const direction of [-1, 1]) {
        const other = direction > 0 ? lower[binary] : upper[binary];
        const share = direction * (values[binary] - other);
        const implied = this.of(binary, direction);
        // A value that breaks a row is ruled out.
        for (const { column, side, bound } of implied ?? [{ column: binary, side: 0, bound: 0 }]) {
          const own = implied ? vertex.boundOn(column, side) : 0;
          const gain = implied ? side * (bound - own) : 1;
          if (!(gain < Infinity && side * (values[column] - own) < (share - tolerance.violation) * gain)) continue;
          sum.clear();
          sum.add(column, -side);
          sum.add(binary, direction * gain);
          cuts.push(cutFrom(sum, direction * gain * other - side * own, vertex));
        }
      }
    }
    return cuts.filter((cut) => cut !== undefined);
  }

  private of(binary: number, direction: number): Implied[] | undefined {
    const key = 2 * binary + Number(direction > 0);
    if (!this.known.has(key)) this.known.set(key, this.probe(binary, direction));
    return this.known.get(key);
  }

  private probe(binary: number, direction: number): Implied[] | undefined {
    const { model, columns } = this.basis;
    const { starts, indices, values } = columns;
    const found: Implied[] = [];
    this.narrow({ column: binary, side: direction, bound: (direction > 0 ? model.upper : model.lower)[binary] }, found);
    let isFeasible = true;
    for (let next = 0, entries = 0; next < found.length && isFeasible; next++) {
      const { column, side } = found[next];
      for (let entry = starts[column]; entry < starts[column + 1] && isFeasible && entries < entriesPerProbe; entry++) {
        const row = indices[entry];
        const sign = side * Math.sign(values[entry]);
        if (sign * (sign > 0 ? model.rowUpper : model.rowLower)[row] === Infinity || sign === 0) continue;
        isFeasible = this.follow(row, sign, found);
        if (next > 0) entries += model.rows.starts[row + 1] - model.rows.starts[row];
      }
    }
    for (const { column } of found) {
      this.lower[column] = model.lower[column];
      this.upper[column] = model.upper[column];
    }
    return isFeasible ? found.slice(1) : undefined;
  }

  /** For the row read as `sign · activity ≤ limit`. False if it is broken beyond doubt. */
  private follow(row: number, sign: number, found: Implied[]): boolean {
    const { lower, upper } = this;
    const { rows, rowLower, rowUpper, integer } = this.basis.model;
    const { starts, indices, values } = rows;
    let slack = sign * (sign > 0 ? rowUpper : rowLower)[row];
    let size = Math.abs(slack);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const weight = sign * values[entry];
      const term = weight === 0 ? 0 : weight * (weight > 0 ? lower : upper)[indices[entry]];
      slack -= term;
      size += Math.abs(term);
    }
    if (slack === Infinity) return true;
    const margin = tolerance.feasibility * (1 + size);
    if (slack < -margin) return false;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      const weight = sign * values[entry];
      const width = upper[column] - lower[column];
      const reach = integer[column]
        ? Math.floor((slack + margin) / Math.abs(weight))
        : (Math.max(0, slack) + tolerance.sameSum * size) / Math.abs(weight);
      if (!(reach < (integer[column] ? width : (1 - worthwhileShrink) * width - tolerance.violation))) continue;
      const side = weight > 0 ? -1 : 1;
      this.narrow({ column, side, bound: (weight > 0 ? lower : upper)[column] - side * reach }, found);
    }
    return true;
  }

  private narrow(implied: Implied, found: Implied[]): void {
    (implied.side > 0 ? this.lower : this.upper)[implied.column] = implied.bound;
    found.push(implied);
  }
}
