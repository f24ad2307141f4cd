import { type Model, type SparseMatrix, transpose } from '../model/model.ts';
import * as tolerance from '../model/tolerances.ts';
import { Random } from '../support/random.ts';
import { now } from '../support/time.ts';
import { Accumulator } from './accumulator.ts';
import { type BasisInverse, FactoredInverse } from './basis-inverse.ts';
import { DenseInverse } from './dense-inverse.ts';
import { EdgeWeights } from './edge-weights.ts';
import { Journal } from './journal.ts';
import { RatioTest } from './ratio-test.ts';
import type { TrialLp } from './trial-lp.ts';

/** Rounding errors build up in the inverse, so after this many accepted pivots it is computed afresh. */
const pivotsBetweenRestarts = 20_000;
const pivotsBeforePerturbing = 10;
/** A trial that takes more is rejected, since it may be going round in circles. */
const mostPivotsOnTrial = 10_000;
/** Steepest edge saves most pivots of a degenerate LP, but an explicit inverse works its norms out afresh at each. */
const mostRowsForSteepestEdge = 150;
/** A long solve chooses among this many of the rows that are out of bounds. */
const mostCandidates = 100;
/** After changes to more than this share of the rows, the slack basis is a better start than the last one. */
const farShare = 0.2;

/** The LP is infeasible, or its numbers differ so much in size that it takes a solver that scales them. */
export class NoStartingBasis extends Error {}

/**
 * A bounded dual simplex for trying moves. A move takes a handful of pivots, and a call into HiGHS costs far more
 * than those, so this one runs in place and undoes a rejected move exactly. It proves nothing: its plans go
 * through the evaluator like any other.
 *
 * Variables are the columns followed by one per row for the row's activity: `rows · x − activity = 0`.
 */
export class DualSimplex implements TrialLp {
  objective = 0;
  private acceptedObjective = 0;
  private readonly columnCount: number;
  private readonly rowCount: number;
  private readonly columns: SparseMatrix;
  private readonly lower: Journal;
  private readonly upper: Journal;
  private readonly values: Journal;
  private readonly reducedCosts: Journal;
  /** Puts violations in like units: a row's is divided by its largest coefficient. */
  private readonly urgency: Float64Array;
  private readonly inverse: BasisInverse;
  private readonly ratioTest: RatioTest;
  private readonly weights?: EdgeWeights;
  private readonly basicAt: Int32Array;
  /** -1 for a nonbasic variable. */
  private readonly positionOf: Int32Array;
  /** The position and the leaving variable of each pivot on trial. */
  private readonly pivots: number[] = [];
  private pivotsSinceRestart = 0;
  /** 1 if the last leaving variable was above its bounds, -1 if below. */
  private direction = 0;
  private isPerturbed = false;
  /** A reduced cost this small may be rounding. */
  private readonly costNoise: number;
  private readonly random = new Random(1);
  /** Nonbasic variables that have moved, until the basic ones follow. */
  private readonly moved: Accumulator;
  /** The positions that may be out of bounds. */
  private readonly suspects: Accumulator;
  /** What the next solve with the basis starts from. */
  private readonly given: Accumulator;
  private readonly inverseRow: Accumulator;
  private readonly pivotRow: Accumulator;
  private readonly pivotColumn: Accumulator;

  /** Without `isFactored` it keeps an explicit inverse, which suits small or dense LPs and takes 8 bytes per row squared. */
  constructor(
    private readonly model: Model,
    isFactored = false,
  ) {
    this.columnCount = model.cost.length;
    this.rowCount = model.rowLower.length;
    this.costNoise =
      tolerance.zero + tolerance.tiny * model.cost.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
    const variables = this.columnCount + this.rowCount;
    this.columns = transpose(model.rows, this.columnCount);
    this.lower = new Journal(variables);
    this.upper = new Journal(variables);
    this.values = new Journal(variables);
    this.reducedCosts = new Journal(variables);
    this.lower.cells.set([...model.lower, ...model.rowLower]);
    this.upper.cells.set([...model.upper, ...model.rowUpper]);
    this.ratioTest = new RatioTest(this.lower.cells, this.upper.cells, this.values.cells, this.reducedCosts.cells);
    this.basicAt = new Int32Array(this.rowCount);
    this.inverse = isFactored ? new FactoredInverse(this.columns, this.basicAt) : new DenseInverse(this.rowCount);
    if (isFactored) this.weights = new EdgeWeights(this.inverse, this.rowCount);
    this.positionOf = new Int32Array(variables);
    this.moved = new Accumulator(variables);
    this.pivotRow = new Accumulator(variables);
    this.suspects = new Accumulator(this.rowCount);
    this.given = new Accumulator(this.rowCount);
    this.inverseRow = new Accumulator(this.rowCount);
    this.pivotColumn = new Accumulator(this.rowCount);
    this.urgency = new Float64Array(variables).fill(1);
    for (let row = 0; row < this.rowCount; row++) {
      const entries = model.rows.values.subarray(model.rows.starts[row], model.rows.starts[row + 1]);
      this.urgency[this.columnCount + row] =
        1 / entries.reduce((most, value) => Math.max(most, Math.abs(value)), tolerance.zero);
    }
    this.restart();
  }

  value(column: number): number {
    return this.values.cells[column];
  }

  setColumnBounds(variable: number, lower: number, upper: number): void {
    if (lower === this.lower.cells[variable] && upper === this.upper.cells[variable]) return;
    if (this.isClosed(variable) && this.positionOf[variable] < 0) this.priceColumn(variable);
    this.lower.write(variable, lower);
    this.upper.write(variable, upper);
    if (this.positionOf[variable] < 0) this.moveToBound(variable);
    else this.suspects.add(this.positionOf[variable], 0);
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    this.setColumnBounds(this.columnCount + row, lower, upper);
  }

  /**
   * Gives new entries, by ascending row, to a column that the last accepted LP holds at 0, so that a few columns can
   * stand for very many. It writes into the model and is not undone: call it each time before opening that column.
   * False if the column is basic, and cannot be changed.
   */
  rewriteColumn(column: number, entries: ArrayLike<number>): boolean {
    if (this.positionOf[column] >= 0) return false;
    const { columns, model } = this;
    for (let place = 0, entry = columns.starts[column]; entry < columns.starts[column + 1]; place++, entry++) {
      const row = columns.indices[entry];
      columns.values[entry] = entries[place];
      model.rows.values[model.rows.indices.indexOf(column, model.rows.starts[row])] = entries[place];
    }
    return true;
  }

  acceptIfBelow(cutoff: number): boolean {
    const isJump = cutoff === Infinity && this.moved.count + this.suspects.count > mostCandidates;
    const accepted = isJump ? this.jump() : this.objective <= cutoff && this.optimise(cutoff);
    this.endTrial(accepted);
    if (this.pivotsSinceRestart > pivotsBetweenRestarts) this.refresh();
    return accepted;
  }

  /** Solves for the current bounds with no way back. After a failure it can go on from where it stopped. */
  reoptimise(seconds = Infinity): boolean {
    if (this.pivotsSinceRestart > pivotsBetweenRestarts && this.inverse instanceof DenseInverse) this.resetBasis();
    const solved = this.optimise(Infinity, true, seconds < Infinity ? now() + seconds : Infinity);
    if (this.isPerturbed) {
      this.reprice();
      this.objective = this.trueObjective();
    }
    this.endTrial(true);
    if (!solved) for (let position = 0; position < this.rowCount; position++) this.suspects.add(position, 0);
    return solved;
  }

  /** Unchecked, like the ray. A column's reduced cost is its cost less these times its entries. */
  rowDual(row: number): number {
    return this.reducedCosts.cells[this.columnCount + row];
  }

  /** By variable, 1 unless it is basic. */
  nonbasic(): Int8Array {
    return new Int8Array(this.positionOf.map((position) => Number(position < 0)));
  }

  /** After `reoptimise` has failed, the direction in which the row duals could go on for ever. */
  dualRay(row: number): number {
    return this.direction * this.inverseRow.values[row];
  }

  /** A trial that changes much takes too many pivots to keep them all, so after a failure it is solved back. */
  private jump(): boolean {
    const bounds = [this.lower, this.upper].map((side) => side.committedCells());
    if (this.moved.count + this.suspects.count > farShare * this.rowCount) this.resetBasis();
    if (this.reoptimise()) return true;
    for (let variable = 0; variable < bounds[0].length; variable++)
      this.setColumnBounds(variable, bounds[0][variable], bounds[1][variable]);
    if (!this.reoptimise()) this.restart();
    return false;
  }

  /** Sheds the rounding errors that have built up. Factors are renewed anyway, so with them the basis can stay. */
  private refresh(): void {
    if (this.inverse instanceof FactoredInverse) {
      const { cells } = this.values;
      this.pivotsSinceRestart = 0;
      this.reprice();
      for (let variable = 0; variable < cells.length; variable++)
        if (cells[variable] !== 0) this.giveColumn(variable, cells[variable]);
      this.computePivotColumn();
      this.shiftBasics(1);
      this.objective = this.trueObjective();
      if (this.reoptimise()) return;
    }
    this.restart();
  }

  private trueObjective(): number {
    const { cost, offset } = this.model;
    return cost.reduce((total, each, column) => total + each * this.values.cells[column], offset);
  }

  private restart(): void {
    this.resetBasis();
    if (!this.reoptimise()) throw new NoStartingBasis('the search could not solve its LP; try another method');
    this.pivotsSinceRestart = 0;
  }

  /** The slack basis is dual feasible if every column has a bound on the side that its cost favours. */
  private resetBasis(): void {
    this.pivotsSinceRestart = 0;
    this.moved.clear();
    this.values.cells.fill(0);
    this.reducedCosts.cells.fill(0).set(this.model.cost);
    this.positionOf.fill(-1);
    this.objective = this.model.offset;
    for (let row = 0; row < this.rowCount; row++) {
      this.basicAt[row] = this.columnCount + row;
      this.positionOf[this.columnCount + row] = row;
      this.suspects.add(row, 0);
    }
    this.inverse.reset();
    this.weights?.cells.fill(1);
    for (let column = 0; column < this.columnCount; column++) this.moveToBound(column);
  }

  private endTrial(accepted: boolean): void {
    const { pivots } = this;
    if (accepted) {
      this.lower.commit();
      this.upper.commit();
      this.values.commit();
      this.reducedCosts.commit();
      this.inverse.commit();
      this.weights?.commit();
      this.acceptedObjective = this.objective;
      this.pivotsSinceRestart += pivots.length / 2;
    } else {
      this.lower.undo();
      this.upper.undo();
      this.values.undo();
      this.reducedCosts.undo();
      this.inverse.undo();
      this.weights?.undo();
      this.objective = this.acceptedObjective;
      for (let entry = pivots.length - 2; entry >= 0; entry -= 2) this.makeBasic(pivots[entry + 1], pivots[entry]);
    }
    pivots.length = 0;
    this.moved.clear();
    this.suspects.clear();
  }

  /** Most columns are, and cannot enter the basis. So pivots pass them by, and they are priced when they open. */
  private isClosed(variable: number): boolean {
    return variable < this.columnCount && this.lower.cells[variable] === this.upper.cells[variable];
  }

  private priceColumn(column: number): void {
    const { starts, indices, values } = this.columns;
    let reducedCost = this.model.cost[column];
    for (let entry = starts[column]; entry < starts[column + 1]; entry++)
      reducedCost -= this.rowDual(indices[entry]) * values[entry];
    this.reducedCosts.write(column, reducedCost);
  }

  /** Puts a nonbasic variable at the bound that its reduced cost asks for. */
  private moveToBound(variable: number): void {
    const reducedCost = this.reducedCosts.cells[variable];
    const [lower, upper] = [this.lower.cells[variable], this.upper.cells[variable]];
    const target = lower === -Infinity || (reducedCost < -tolerance.zero && upper < Infinity) ? upper : lower;
    const shift = target - this.values.cells[variable];
    if (shift === 0) return;
    this.values.write(variable, target);
    this.objective += reducedCost * shift;
    this.moved.add(variable, shift);
  }

  /** The objective only rises, so it stops as soon as that passes `cutoff`. */
  private optimise(cutoff: number, isFinal = false, deadline = Infinity): boolean {
    const { moved } = this;
    for (let entry = 0; entry < moved.count; entry++)
      this.giveColumn(moved.indices[entry], moved.values[moved.indices[entry]]);
    this.computePivotColumn();
    this.shiftBasics(1);
    const mostPivots = Math.min(50 * this.rowCount + 100, isFinal ? Infinity : mostPivotsOnTrial);
    for (let iteration = 0, stalled = 0; iteration < mostPivots; iteration++) {
      const position = this.chooseLeaving(isFinal);
      if (position < 0) return true;
      const excess = this.excess(this.basicAt[position]);
      this.computePivotRow(position);
      this.direction = Math.sign(excess);
      const entering = this.chooseEntering(isFinal);
      if (entering < 0) return false;
      const dualStep = this.reducedCosts.cells[entering] / this.pivotRow.values[entering];
      this.objective += dualStep * excess;
      if (this.objective > cutoff) return false;
      this.pivot(position, entering, dualStep, excess);
      if (!isFinal) continue;
      // Such a solve is never undone, and is so long that the product form would grow slow.
      this.inverse.commit();
      this.reducedCosts.commit();
      this.values.commit();
      this.weights?.commit();
      stalled = Math.abs(dualStep * this.pivotRow.values[entering]) < this.costNoise ? stalled + 1 : 0;
      if (stalled === pivotsBeforePerturbing) this.perturb();
      if (iteration % 64 === 63 && now() > deadline) break;
    }
    return false;
  }

  /** Breaks the ties among reduced costs of 0, on which the method can go round in circles. */
  private perturb(): void {
    const { cells } = this.reducedCosts;
    for (let variable = 0; variable < cells.length; variable++) {
      if (this.positionOf[variable] >= 0 || Math.abs(cells[variable]) > this.costNoise) continue;
      const side = this.values.cells[variable] === this.lower.cells[variable] ? 1 : -1;
      cells[variable] = side * this.costNoise * this.random.uniform(2e3, 2e4);
    }
    this.isPerturbed = true;
  }

  /** Works out the reduced costs afresh from the true costs. */
  private reprice(): void {
    const { cost, rows } = this.model;
    const duals = this.pivotColumn;
    duals.clear();
    for (const [position, variable] of this.basicAt.entries()) {
      if (variable < this.columnCount && cost[variable] !== 0) this.given.add(position, cost[variable]);
    }
    this.inverse.solveTransposed(this.given, duals);
    this.given.clear();
    const { cells } = this.reducedCosts;
    cells.set(cost);
    cells.set(duals.values, this.columnCount);
    for (const row of duals.indices.subarray(0, duals.count)) {
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        cells[rows.indices[entry]] -= duals.values[row] * rows.values[entry];
      }
    }
    for (const variable of this.basicAt) cells[variable] = 0;
    this.isPerturbed = false;
  }

  /** How far a variable is above its upper bound, or (negative) below its lower bound. */
  private excess(variable: number): number {
    const value = this.values.cells[variable];
    if (value > this.upper.cells[variable]) return value - this.upper.cells[variable];
    return value < this.lower.cells[variable] ? value - this.lower.cells[variable] : 0;
  }

  private chooseLeaving(isFinal: boolean): number {
    const isSteepest = isFinal && this.rowCount <= mostRowsForSteepestEdge;
    const candidates = isFinal && this.weights ? mostCandidates : Infinity;
    const { suspects, inverse } = this;
    let chosen = -1;
    let largest = 0;
    for (let entry = suspects.count - 1, seen = 0; entry >= 0 && seen < candidates; entry--) {
      const position = suspects.indices[entry];
      const violation = Math.abs(this.excess(this.basicAt[position]));
      if (violation <= tolerance.primal) {
        suspects.removeAt(entry);
        continue;
      }
      seen++;
      const score = this.weights
        ? violation ** 2 / this.weights.cells[position]
        : isSteepest && inverse.squaredNorm
          ? violation ** 2 / inverse.squaredNorm(position)
          : violation * this.urgency[this.basicAt[position]];
      if (score > largest) {
        chosen = position;
        largest = score;
      }
    }
    return chosen;
  }

  private computePivotRow(position: number): void {
    const { inverseRow, pivotRow, positionOf } = this;
    const { starts, indices, values } = this.model.rows;
    const [lower, upper] = [this.lower.cells, this.upper.cells];
    inverseRow.clear();
    pivotRow.clear();
    this.given.add(position, 1);
    this.inverse.solveTransposed(this.given, inverseRow);
    this.given.clear();
    for (let outer = 0; outer < inverseRow.count; outer++) {
      const row = inverseRow.indices[outer];
      const weight = inverseRow.values[row];
      if (Math.abs(weight) < tolerance.cancellation) continue;
      if (positionOf[this.columnCount + row] < 0) pivotRow.add(this.columnCount + row, -weight);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        const column = indices[entry];
        if (lower[column] !== upper[column] && positionOf[column] < 0) pivotRow.add(column, weight * values[entry]);
      }
    }
  }

  private chooseEntering(isFinal: boolean): number {
    const { pivotRow, direction, costNoise } = this;
    if (!isFinal) return this.ratioTest.shortest(pivotRow, direction);
    const reducedCosts = this.reducedCosts.cells;
    const chosen = this.ratioTest.sturdiest(pivotRow, direction, costNoise);
    // A reduced cost of the wrong sign would make the step go backwards.
    if (reducedCosts[chosen] * direction * pivotRow.values[chosen] < 0) {
      this.isPerturbed ||= Math.abs(reducedCosts[chosen]) > 0.01 * costNoise;
      reducedCosts[chosen] = 0;
    }
    return chosen;
  }

  private pivot(position: number, entering: number, dualStep: number, excess: number): void {
    const { pivotRow, reducedCosts, values } = this;
    const leaving = this.basicAt[position];
    for (let entry = 0; entry < pivotRow.count && dualStep !== 0; entry++) {
      const variable = pivotRow.indices[entry];
      reducedCosts.write(variable, reducedCosts.cells[variable] - dualStep * pivotRow.values[variable]);
    }
    reducedCosts.write(entering, 0);
    reducedCosts.write(leaving, -dualStep);

    this.giveColumn(entering, 1);
    this.computePivotColumn();
    const primalStep = excess / this.pivotColumn.values[position];
    this.shiftBasics(primalStep);
    values.write(entering, values.cells[entering] + primalStep);
    values.write(leaving, (excess > 0 ? this.upper : this.lower).cells[leaving]);

    this.weights?.update(position, this.inverseRow, this.pivotColumn);
    this.inverse.pivot(position, this.pivotColumn);
    this.makeBasic(entering, position);
    this.pivots.push(position, leaving);
  }

  private makeBasic(variable: number, position: number): void {
    this.positionOf[this.basicAt[position]] = -1;
    this.positionOf[variable] = position;
    this.basicAt[position] = variable;
  }

  /** Adds a variable's column, scaled, to what the next pivot column is computed from. */
  private giveColumn(variable: number, factor: number): void {
    if (variable >= this.columnCount) {
      this.given.add(variable - this.columnCount, -factor);
      return;
    }
    const { starts, indices, values } = this.columns;
    for (let entry = starts[variable]; entry < starts[variable + 1]; entry++)
      this.given.add(indices[entry], factor * values[entry]);
  }

  private computePivotColumn(): void {
    this.pivotColumn.clear();
    this.inverse.solve(this.given, this.pivotColumn);
    this.given.clear();
  }

  private shiftBasics(step: number): void {
    const { pivotColumn, values } = this;
    for (let entry = 0; entry < pivotColumn.count; entry++) {
      const position = pivotColumn.indices[entry];
      const variable = this.basicAt[position];
      values.write(variable, values.cells[variable] - step * pivotColumn.values[position]);
      this.suspects.add(position, 0);
    }
  }
}
