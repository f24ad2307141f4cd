import { scalingOf } from './conditioning.ts';
import type { Model, SparseMatrix } from './model.ts';
import { type Scaling, scaled } from './scaling.ts';
import { type Basis, type HighsOptions, type Limits, type Outcome, Solver } from './solver.ts';

type Indices = number[] | Int32Array;
type Numbers = number[] | Float64Array;

/** Limits for a scaled model, whose callbacks speak of the model as it was. */
export function scaledLimits(limits: Limits, scaling: Scaling | undefined): Limits {
  if (!scaling) return limits;
  const { cutoff, near, onIncumbent, onBound } = limits;
  // Starts hold integers, which are never scaled.
  return {
    ...limits,
    cutoff: cutoff === undefined ? undefined : cutoff * scaling.cost,
    near: near?.map((value, column) => value / scaling.columns[column]),
    onIncumbent: onIncumbent && ((values) => onIncumbent(unscaledValues(values, scaling))),
    onBound: onBound && ((bound) => onBound(bound / scaling.cost)),
  };
}

export function unscaledOutcome(outcome: Outcome, scaling: Scaling | undefined): Outcome {
  if (!scaling) return outcome;
  const { columns, rows, cost } = scaling;
  return {
    ...outcome,
    objective: outcome.objective / cost,
    bound: outcome.bound / cost,
    values: outcome.values && unscaledValues(outcome.values, scaling),
    rowDuals: outcome.rowDuals?.map((dual, row) => (dual * rows[row]) / cost),
    reducedCosts: outcome.reducedCosts?.map((reduced, column) => reduced / (cost * columns[column])),
  };
}

function unscaledValues(values: Float64Array, { columns }: Scaling): Float64Array {
  return values.map((value, column) => value * columns[column]);
}

/** A warm `Solver` that scales its model if it has to, and takes and gives everything unscaled. */
export class ScaledSolver {
  private readonly solver: Solver;
  private scaling: Scaling | undefined;

  constructor(model: Model, options: HighsOptions = {}, scaling = scalingOf(model)) {
    this.scaling = scaling;
    this.solver = new Solver(scaling ? scaled(model, scaling) : model, options);
  }

  configure(options: HighsOptions): void {
    this.solver.configure(options);
  }

  solve(limits: Limits = {}): Outcome {
    return unscaledOutcome(this.solver.solve(scaledLimits(limits, this.scaling)), this.scaling);
  }

  setCosts(columns: Indices, costs: Numbers): void {
    this.solver.setCosts(
      columns,
      this.times(columns, costs, (scaling, column) => scaling.cost * scaling.columns[column]),
    );
  }

  setColumnBounds(columns: Indices, lower: Numbers, upper: Numbers): void {
    const [least, most] = [lower, upper].map((side) =>
      this.times(columns, side, (scaling, column) => 1 / scaling.columns[column]),
    );
    this.solver.setColumnBounds(columns, least, most);
  }

  setRowBounds(rows: Indices, lower: Numbers, upper: Numbers): void {
    const [least, most] = [lower, upper].map((side) => this.times(rows, side, (scaling, row) => scaling.rows[row]));
    this.solver.setRowBounds(rows, least, most);
  }

  /** In a scaled model each new row is brought to a largest entry near 1. */
  addRows(lower: Float64Array, upper: Float64Array, entries: SparseMatrix): void {
    const { scaling } = this;
    const values = scaling
      ? entries.values.map((value, entry) => value * scaling.columns[entries.indices[entry]])
      : entries.values;
    const factors = lower.map((_, row) => {
      if (!scaling) return 1;
      const own = values.subarray(entries.starts[row], entries.starts[row + 1]);
      const factor = 2 ** -Math.round(Math.log2(own.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1));
      for (let entry = 0; entry < own.length; entry++) own[entry] *= factor;
      return factor;
    });
    const [least, most] = [lower, upper].map((side) => side.map((limit, row) => limit * factors[row]));
    this.solver.addRows(least, most, { ...entries, values });
    this.scaling = scaling && { ...scaling, rows: Float64Array.from([...scaling.rows, ...factors]) };
  }

  /** `rows` must ascend. Later rows move up. */
  deleteRows(rows: number[]): void {
    const { scaling } = this;
    const gone = new Set(rows);
    this.solver.deleteRows(rows);
    this.scaling = scaling && { ...scaling, rows: scaling.rows.filter((_, row) => !gone.has(row)) };
  }

  dualRay(): Float64Array | undefined {
    const { scaling } = this;
    const ray = this.solver.dualRay();
    return scaling ? ray?.map((multiplier, row) => multiplier * scaling.rows[row]) : ray;
  }

  basis(): Basis {
    return this.solver.basis();
  }

  setBasis(basis: Basis): void {
    this.solver.setBasis(basis);
  }

  dispose(): void {
    this.solver.dispose();
  }

  private times(lines: Indices, numbers: Numbers, factor: (scaling: Scaling, line: number) => number): Numbers {
    const { scaling } = this;
    return scaling ? Float64Array.from(numbers, (number, place) => number * factor(scaling, lines[place])) : numbers;
  }
}
