import { groupBy, range } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import { type Model, relaxed } from './model.ts';
import { ScaledSolver } from './scaled-solver.ts';

/** Rows, and bounds of columns, that no solution keeps all together. */
export interface Conflict {
  rows: number[];
  /** Undefined if bounds were not looked into: all of them then hold. */
  columns?: number[];
  /** Fractions would keep them; only whole numbers cannot. */
  needsIntegrality: boolean;
}

export interface ConflictSearch {
  deadline: number;
  /** Rows of one group stay or go together. */
  groupOf(row: number): unknown;
  withBounds: boolean;
}

/**
 * An irreducible infeasible subsystem of an infeasible model, by the deletion filter of Chinneck and Dravnieks (1991).
 * Unlike that of HiGHS it sees conflicts of integrality too. Nothing is dropped unless the rest is proven infeasible,
 * so when time runs out the conflict is true, if not the smallest. Undefined if not even the whole is proven in time.
 */
export function findConflict(model: Model, search: ConflictSearch): Conflict | undefined {
  const costless = { ...model, cost: new Float64Array(model.cost.length) };
  const linear = filter(relaxed(costless), search);
  return linear ?? (model.integer.includes(1) ? filter(costless, search) : undefined);
}

function filter(model: Model, { deadline, groupOf, withBounds }: ConflictSearch): Conflict | undefined {
  const solver = new ScaledSolver(model);
  const isInfeasible = (): boolean => solver.solve({ seconds: (deadline - now()) / 3 }).status === 'infeasible';
  const limits = (
    indices: number[],
    hold: boolean,
    lower: Float64Array,
    upper: Float64Array,
  ): [number[], number[], number[]] => [
    indices,
    indices.map((index) => (hold ? lower[index] : -Infinity)),
    indices.map((index) => (hold ? upper[index] : Infinity)),
  ];

  /** Drops halves before single groups, and late ones first, which leaves the earliest conflict in a horizon. */
  function needed(groups: number[][], set: (indices: number[], hold: boolean) => void): number[] {
    const indices = groups.flat().sort((one, other) => one - other);
    if (indices.length === 0 || now() >= deadline) return indices;
    set(indices, false);
    if (isInfeasible()) return [];
    set(indices, true);
    if (groups.length === 1) return indices;
    const late = needed(groups.slice(groups.length >> 1), set);
    return [...needed(groups.slice(0, groups.length >> 1), set), ...late];
  }

  try {
    if (!isInfeasible()) return undefined;
    const rows = needed([...groupBy(range(model.rowLower.length), groupOf).values()], (indices, hold) =>
      solver.setRowBounds(...limits(indices, hold, model.rowLower, model.rowUpper)),
    );
    const conflict = { rows, needsIntegrality: model.integer.includes(1) };
    if (!withBounds) return conflict;
    const { starts, indices } = model.rows;
    const bounded = [...new Set(rows.flatMap((row) => [...indices.subarray(starts[row], starts[row + 1])]))]
      .filter((column) => model.lower[column] > -Infinity || model.upper[column] < Infinity)
      .map((column) => [column]);
    const columns = needed(bounded, (chosen, hold) =>
      solver.setColumnBounds(...limits(chosen, hold, model.lower, model.upper)),
    );
    return { ...conflict, columns };
  } finally {
    solver.dispose();
  }
}
