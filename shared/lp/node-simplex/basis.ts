import { type Model, type SparseMatrix, transpose } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import { EtaFile, type EtaSpan } from './eta-file.ts';
import { Factoriser } from './factoriser.ts';
import { perturbedCosts } from './perturbation.ts';

/** Stands in for a bound that a nonbasic variable lacks. No certificate rests on it. */
export const farBound = 2 ** 24;

export interface Snapshot extends EtaSpan {
  bytes: Uint8Array;
  objective: number;
  liveCount: number;
}

/**
 * A dual feasible basis with its solution. Variables are the columns, then a slack for each row: `rows · x + slack = 0`.
 * All that a pivot changes lies in one buffer, to be saved at a stroke.
 */
export class Basis {
  readonly columnCount: number;
  readonly rowCount: number;
  readonly columns: SparseMatrix;
  readonly etas = new EtaFile();
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly values: Float64Array;
  /** The model's, perturbed against stalling. */
  readonly costs: Float64Array;
  /** Not kept up for columns that are no longer live. */
  readonly reducedCosts: Float64Array;
  /** Of a basic variable: the squared norm of its row of the inverse. */
  readonly weights: Float64Array;
  readonly basicAt: Int32Array;
  readonly isBasic: Uint8Array;
  /** 1 for a nonbasic variable that may rise, -1 for one that may fall, and 0 for a basic or fixed one. */
  readonly moves: Int8Array;
  /** By position: a basic slack whose row the bounds alone keep. It is left out of the inverse, so its value means nothing. */
  readonly isIdle: Uint8Array;
  /** The first `liveCount` include every column that is basic or not fixed. */
  readonly live: Int32Array;
  liveCount: number;
  /** At the perturbed costs. */
  objective = 0;
  /** What the nonbasic variables' moves add to each row, until the basic ones follow. */
  private readonly pending: Float64Array;
  private isPending = false;
  private readonly bytes: Uint8Array;
  private readonly factoriser: Factoriser;
  private readonly perturbed: Float64Array;

  constructor(readonly model: Model) {
    const [columnCount, rowCount] = [model.cost.length, model.rowLower.length];
    const size = columnCount + rowCount;
    [this.columnCount, this.rowCount, this.liveCount] = [columnCount, rowCount, columnCount];
    this.columns = transpose(model.rows, columnCount);
    const buffer = new ArrayBuffer(50 * size + 5 * rowCount);
    [this.lower, this.upper, this.values, this.costs, this.reducedCosts, this.weights] = [0, 1, 2, 3, 4, 5].map(
      (part) => new Float64Array(buffer, 8 * size * part, size),
    );
    this.basicAt = new Int32Array(buffer, 48 * size, rowCount);
    this.isBasic = new Uint8Array(buffer, 48 * size + 4 * rowCount, size);
    this.moves = new Int8Array(buffer, 49 * size + 4 * rowCount, size);
    this.isIdle = new Uint8Array(buffer, 50 * size + 4 * rowCount, rowCount);
    this.bytes = new Uint8Array(buffer);
    this.live = Int32Array.from(model.cost.keys());
    this.pending = new Float64Array(rowCount);
    this.factoriser = new Factoriser(this.columns, this.basicAt, this.isIdle, this.etas);
    this.perturbed = perturbedCosts(model);
    for (let row = 0; row < rowCount; row++) {
      this.lower[columnCount + row] = -model.rowUpper[row];
      this.upper[columnCount + row] = -model.rowLower[row];
    }
  }

  /** Starts afresh, and forgets all snapshots. A side is 0 for a basic variable; without any, the slacks are basic. */
  load(lower: Float64Array, upper: Float64Array, sides?: Int8Array, costs = this.perturbed): void {
    const { columnCount, rowCount, basicAt, moves } = this;
    this.lower.set(lower);
    this.upper.set(upper);
    this.costs.fill(0).set(costs);
    this.weights.fill(1);
    this.isIdle.fill(0);
    this.liveCount = columnCount;
    if (sides) moves.set(sides);
    else moves.fill(1).fill(0, columnCount);
    for (let variable = 0, count = 0; count < rowCount; variable++)
      if (moves[variable] === 0) basicAt[count++] = variable;
    this.etas.restore({ first: 0, factored: 0, end: 0 });
    this.refresh();
  }

  sides(): Int8Array {
    return this.moves.map((move, variable) => (this.isBasic[variable] ? 0 : move || 1));
  }

  get isSettled(): boolean {
    return !this.isPending;
  }

  get snapshotBytes(): number {
    return this.bytes.length;
  }

  /** Snapshots form a stack: restoring one spoils those that were taken after it. */
  save(spare?: Snapshot): Snapshot {
    this.settle();
    const into = spare ?? {
      bytes: new Uint8Array(this.bytes.length),
      objective: 0,
      liveCount: 0,
      first: 0,
      factored: 0,
      end: 0,
    };
    into.bytes.set(this.bytes);
    into.objective = this.objective;
    into.liveCount = this.liveCount;
    this.etas.save(into);
    return into;
  }

  restore(snapshot: Snapshot): void {
    if (this.isPending) this.pending.fill(0);
    this.isPending = false;
    this.bytes.set(snapshot.bytes);
    this.objective = snapshot.objective;
    this.liveCount = snapshot.liveCount;
    this.etas.restore(snapshot);
  }

  /** The new bounds must lie within the old. */
  narrow(column: number, lower: number, upper: number): void {
    this.lower[column] = lower;
    this.upper[column] = upper;
    if (!this.isBasic[column]) this.moveTo(column, this.moves[column] || 1);
  }

  /** Puts a nonbasic variable on its lower bound (1) or its upper one (-1). */
  moveTo(variable: number, side: number): void {
    const before = this.values[variable];
    this.place(variable, side);
    const shift = this.values[variable] - before;
    if (shift === 0) return;
    this.objective += this.reducedCosts[variable] * shift;
    this.addColumn(variable, shift, this.pending);
    this.isPending = true;
  }

  /** Lets the basic variables follow the nonbasic ones. */
  settle(): void {
    if (!this.isPending) return;
    const { pending, values, basicAt } = this;
    this.etas.forward(pending);
    for (let position = 0; position < pending.length; position++) {
      values[basicAt[position]] -= pending[position];
      pending[position] = 0;
    }
    this.isPending = false;
  }

  addColumn(variable: number, factor: number, target: Float64Array): void {
    if (variable >= this.columnCount) {
      target[variable - this.columnCount] += factor;
      return;
    }
    const { starts, indices, values } = this.columns;
    for (let entry = starts[variable], stop = starts[variable + 1]; entry < stop; entry++)
      target[indices[entry]] += factor * values[entry];
  }

  /** Returns how many entries the columns have that may enter the basis. */
  dropFixedColumns(): number {
    const { live, moves, isBasic } = this;
    const { starts } = this.columns;
    let entries = 0;
    for (let at = this.liveCount - 1; at >= 0; at--) {
      const column = live[at];
      if (moves[column] !== 0) entries += starts[column + 1] - starts[column];
      else if (!isBasic[column]) {
        live[at] = live[--this.liveCount];
        live[this.liveCount] = column;
      }
    }
    return entries;
  }

  /** Follow it with `refresh`, which puts each basic slack at its own row's position. */
  markIdleRows(): void {
    const { lower, upper, isIdle, isBasic, columnCount } = this;
    const { rows, rowLower, rowUpper } = this.model;
    const { starts, indices, values } = rows;
    for (let row = 0; row < isIdle.length; row++) {
      if (isIdle[row] || !isBasic[columnCount + row]) continue;
      let least = 0;
      let most = 0;
      for (let entry = starts[row], stop = starts[row + 1]; entry < stop; entry++) {
        const value = values[entry];
        least += value * (value > 0 ? lower : upper)[indices[entry]];
        most += value * (value > 0 ? upper : lower)[indices[entry]];
      }
      if (least >= rowLower[row] && most <= rowUpper[row]) isIdle[row] = 1;
    }
  }

  removePerturbation(): void {
    this.costs.fill(0).set(this.model.cost);
    this.refresh();
  }

  /** Factorises the basis, and works out its solution afresh. */
  refresh(): void {
    const { basicAt, isBasic, values, costs, pending, moves } = this;
    this.factoriser.factorise();
    isBasic.fill(0);
    for (let position = 0; position < basicAt.length; position++) {
      const variable = basicAt[position];
      isBasic[variable] = 1;
      values[variable] = moves[variable] = this.reducedCosts[variable] = 0;
      pending[position] = costs[variable];
    }
    this.etas.backward(pending);
    for (let at = 0; at < this.liveCount; at++) if (!isBasic[this.live[at]]) this.price(this.live[at], pending);
    for (let slack = this.columnCount; slack < values.length; slack++) if (!isBasic[slack]) this.price(slack, pending);

    pending.fill(0);
    for (let variable = 0; variable < values.length; variable++)
      if (values[variable] !== 0) this.addColumn(variable, values[variable], pending);
    this.isPending = true;
    this.settle();
    let objective = this.model.offset;
    for (let variable = 0; variable < values.length; variable++) objective += costs[variable] * values[variable];
    this.objective = objective;
  }

  /** A reduced cost of the wrong sign sends its variable to the other bound, or if it is tiny, shifts the cost. */
  private price(variable: number, duals: Float64Array): void {
    const { starts, indices, values } = this.columns;
    let reducedCost = this.costs[variable];
    if (variable >= this.columnCount) reducedCost -= duals[variable - this.columnCount];
    else {
      for (let entry = starts[variable], stop = starts[variable + 1]; entry < stop; entry++)
        reducedCost -= duals[indices[entry]] * values[entry];
    }
    let side =
      this.lower[variable] === -Infinity ? -1 : this.upper[variable] === Infinity ? 1 : this.moves[variable] || 1;
    if (side * reducedCost < -tolerance.dual) side = -side;
    else if (side * reducedCost < 0) {
      this.costs[variable] -= reducedCost;
      reducedCost = 0;
    }
    this.reducedCosts[variable] = reducedCost;
    this.place(variable, side);
  }

  place(variable: number, side: number): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    this.moves[variable] = lower === upper ? 0 : side;
    if (side > 0) this.values[variable] = lower > -Infinity ? lower : Math.min(upper, 0) - farBound;
    else this.values[variable] = upper < Infinity ? upper : Math.max(lower, 0) + farBound;
  }
}
