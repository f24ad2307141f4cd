import type { Basis, HighsCallbackMap, Model as HighsModel, IndexSelection, OptionValue } from 'highs';
import { clamp } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import { highs, passModel } from './highs.ts';
import type { Model, SparseMatrix, SparseVector } from './model.ts';
import * as tolerance from './tolerances.ts';
import { currentAttempt, watched } from './watchdog.ts';

export type { Basis };
export type HighsOptions = Record<string, OptionValue>;
type Indices = number[] | Int32Array;
type Numbers = number[] | Float64Array;

export interface Limits {
  seconds?: number;
  /** Relative gap at which a MIP counts as solved. */
  gap?: number;
  /** Give up once the objective is proven to be no less than this. */
  cutoff?: number;
  /** Some solution costs this, so `solveModel` may ban what is dearer. */
  knownCost?: number;
  /** Has `solveModel` scale for the faintest entries too, which it otherwise takes for noise. */
  isLiteral?: boolean;
  /** Values for some columns of a MIP; HiGHS completes them. */
  start?: SparseVector;
  /** An LP's solution, from which a basis is found quicker than from nothing. */
  near?: Float64Array;
  onIncumbent?(values: Float64Array): void;
  /** Called now and then during a MIP with its dual bound. Returning true stops the solve. */
  onBound?(bound: number): boolean | undefined;
  /** Asked now and then during a MIP for a solution that was found elsewhere, in the form of `start`. */
  laterStart?(): SparseVector | undefined;
}

export interface Outcome {
  status: 'optimal' | 'infeasible' | 'unbounded' | 'cutoff' | 'limit';
  /** Cost of `values`, or Infinity without them. */
  objective: number;
  /** Proven, whatever the status: no solution costs less. */
  bound: number;
  values?: Float64Array;
  /** Of an optimal LP. A column's reduced cost is its cost less `rowDuals` times its entries. */
  rowDuals?: Float64Array;
  reducedCosts?: Float64Array;
  /** Of a MIP's tree. */
  nodes?: number;
  /** HiGHS gave an error by every route. The status is then `limit`, so a caller can go on without this solve. */
  hasFailed?: boolean;
}

/** On a model that is soon solved anyway, heuristics and restarts take longer than the tree. */
export const leanOptions = {
  mip_allow_restart: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
};

/** For a second solve, where the first has leant on the usual tolerance. */
export const strictOptions = { mip_feasibility_tolerance: tolerance.strictFeasibility };

/** Told by its words, since it may have come from another thread. */
export function isSolverError(error: unknown): error is Error {
  return error instanceof Error && /HiGHS (status|gave an error)/.test(error.message);
}

/** By attempt: presolve is where HiGHS most often hangs or fails, and another seed takes it down another path. */
const routes: HighsOptions[] = [{}, { presolve: 'off' }, { presolve: 'off', random_seed: 7 }];

/** Tried in turn after an error, each from scratch. */
const detours: HighsOptions[] = [
  {},
  { presolve: 'off' },
  { presolve: 'on', simplex_strategy: 4, random_seed: 7 },
  { presolve: 'off', simplex_scale_strategy: 0 },
];

const infeasible: Outcome = { status: 'infeasible', objective: Infinity, bound: Infinity };
const unbounded: Outcome = { status: 'unbounded', objective: Infinity, bound: -Infinity };
export const unfinished: Outcome = { status: 'limit', objective: Infinity, bound: -Infinity };

/** A model kept warm in HiGHS just as it is given, for masters that grow. Others want `ScaledSolver`. Dispose it, or it leaks. */
export class Solver {
  private readonly native: HighsModel;
  private readonly isMip: boolean;
  private readonly current: HighsOptions = {};
  /** Its entries and columns, not counting deletions. */
  private size: number;

  constructor(model: Model, options: HighsOptions = {}) {
    this.native = passModel(model);
    this.isMip = model.integer.includes(1);
    this.size = model.rows.values.length + model.cost.length;
    this.configure(options);
  }

  configure(options: HighsOptions): void {
    for (const [name, value] of Object.entries(options)) {
      // The package takes an infinite option only as text.
      if (this.current[name] !== value) this.native.options.set(name, value === Infinity ? 'inf' : value);
      this.current[name] = value;
    }
  }

  solve(limits: Limits = {}): Outcome {
    const { seconds = Infinity, gap = tolerance.defaultGap, cutoff = Infinity, start } = limits;
    if (seconds <= 0) return unfinished;
    const deadline = now() + seconds;
    // HiGHS's clock adds up over the runs of one model.
    this.native.zeroAllClocks();
    this.configure({ time_limit: seconds, mip_rel_gap: gap, objective_bound: cutoff, ...routes[currentAttempt()] });
    // A start that HiGHS cannot take is only a lost hint.
    if (start?.indices.length && this.isMip) unlessFailed(() => this.native.setSolution(start));
    if (limits.near) unlessFailed(() => this.native.setSolution({ colValue: limits.near }));
    const status = this.runByAnyRoute(limits, deadline);
    if (status === undefined) return { ...unfinished, hasFailed: true };
    const code = highs().constants.modelStatus;

    if (status === code.empty) return this.solveWithoutColumns();
    if (status === code.unbounded || status === code.unboundedOrInfeasible) return this.tellUnbounded(deadline);
    if (status === code.objectiveBound || status === code.infeasible) {
      // Under a cutoff, a MIP's "infeasible" only says that nothing is cheaper.
      const isCutOff = status === code.objectiveBound || (this.isMip && cutoff < Infinity);
      return isCutOff ? { status: 'cutoff', objective: Infinity, bound: cutoff } : infeasible;
    }
    const optimal = status === code.optimal;
    if (this.isMip) return this.mipOutcome(optimal, cutoff);
    if (!optimal) return unfinished;
    const objective = this.native.getObjectiveValue();
    const { colValue: values, rowDual: rowDuals, colDual: reducedCosts } = this.native.getSolution();
    return { status: 'optimal', objective, bound: objective, values, rowDuals, reducedCosts };
  }

  setCosts(columns: Indices, costs: Numbers): void {
    if (columns.length > 0) this.native.changeColsCost(selection(columns), costs);
  }

  setColumnBounds(columns: Indices, lower: Numbers, upper: Numbers): void {
    if (columns.length > 0) this.native.changeColsBounds(selection(columns), lower, upper);
  }

  setRowBounds(rows: Indices, lower: Numbers, upper: Numbers): void {
    if (rows.length > 0) this.native.changeRowsBounds(selection(rows), lower, upper);
  }

  addColumns(cost: Float64Array, lower: Float64Array, upper: Float64Array, entries: SparseMatrix): void {
    const size = { numRows: this.native.getDimensions().numRows, numCols: cost.length };
    this.size += entries.values.length;
    if (cost.length > 0) this.native.addCols({ cost, lower, upper, matrix: { format: 'csc', ...size, ...entries } });
  }

  addRows(lower: Float64Array, upper: Float64Array, entries: SparseMatrix): void {
    const size = { numRows: lower.length, numCols: this.native.getDimensions().numCols };
    this.size += entries.values.length;
    if (lower.length > 0) this.native.addRows({ lower, upper, matrix: { format: 'csr', ...size, ...entries } });
  }

  /** `columns` must ascend. Later columns move up. */
  deleteColumns(columns: Indices): void {
    if (columns.length > 0) this.native.deleteCols(selection(columns));
  }

  /** `rows` must ascend. Later rows move up. */
  deleteRows(rows: Indices): void {
    if (rows.length > 0) this.native.deleteRows(selection(rows));
  }

  /** After an LP has proved infeasible: row multipliers that should show it. Verify them before use. */
  dualRay(): Float64Array | undefined {
    return this.native.raw.getDualRay().value?.values;
  }

  basis(): Basis {
    return this.native.getBasis();
  }

  setBasis(basis: Basis): void {
    this.native.setBasis(basis);
  }

  dispose(): void {
    this.native.dispose();
  }

  private runByAnyRoute(limits: Limits, deadline: number): number | undefined {
    const { unknown, solveError, presolveError, postsolveError, notSet } = highs().constants.modelStatus;
    const attempt = (): number | undefined => {
      const status = unlessFailed(() => watched(this.size, deadline - now(), (isAlive) => this.run(limits, isAlive)));
      return [unknown, solveError, presolveError, postsolveError, notSet].some((code) => code === status)
        ? undefined
        : status;
    };
    let status = attempt();
    for (const detour of detours) {
      if (status !== undefined) break;
      if (now() >= deadline) return highs().constants.modelStatus.timeLimit;
      const before = Object.fromEntries(Object.keys(detour).map((name) => [name, this.native.options.get(name)]));
      // A warm basis can be too ill-conditioned to go on from.
      this.native.clearSolver();
      this.native.zeroAllClocks();
      this.configure({ ...detour, time_limit: deadline - now() });
      status = attempt();
      this.configure(before);
    }
    return status;
  }

  private run({ onIncumbent, onBound, laterStart }: Limits, isAlive: () => void): number | undefined {
    const { callbackType } = highs().constants;
    const callbacks: { -readonly [Type in keyof HighsCallbackMap]: HighsCallbackMap[Type] } = {};
    if (onIncumbent) {
      callbacks[callbackType.mipImprovingSolution] = ({ data }) => {
        if (data.mip_solution) onIncumbent(data.mip_solution);
      };
    }
    callbacks[callbackType.mipInterrupt] = (event) => {
      isAlive();
      if (onBound?.(event.data.mip_dual_bound ?? -Infinity)) event.interrupt();
    };
    if (laterStart) {
      callbacks[callbackType.mipUserSolution] = (event) => {
        const start = laterStart();
        if (start?.indices.length && event.setSolution(start).status >= 0) event.repairSolution();
      };
    }
    if (this.isMip) return this.native.run(callbacks).modelStatus;
    return this.native.raw.run().status >= 0 ? this.native.getModelStatus() : undefined;
  }

  private mipOutcome(optimal: boolean, cutoff: number): Outcome {
    // Nodes above the cutoff were pruned unseen, so nothing above it is proven.
    const bound = Math.min(Number(this.native.info.get('mip_dual_bound')), cutoff);
    const nodes = Number(this.native.info.get('mip_node_count'));
    if (this.native.info.get('primal_solution_status') !== highs().constants.solutionStatus.feasible) {
      return { ...unfinished, nodes, bound: bound < Infinity ? bound : -Infinity };
    }
    const objective = this.native.getObjectiveValue();
    const status = !optimal ? 'limit' : objective > cutoff ? 'cutoff' : 'optimal';
    return { status, objective, nodes, bound: Math.min(bound, objective), values: this.native.getSolution().colValue };
  }

  /** HiGHS does not look at the rows of a model without columns. */
  private solveWithoutColumns(): Outcome {
    const { rowLower, rowUpper, offset } = this.native.getLp();
    if (rowLower.some((lower, row) => lower > tolerance.primal || rowUpper[row] < -tolerance.primal)) return infeasible;
    const none = new Float64Array();
    const rowDuals = new Float64Array(rowLower.length);
    return { status: 'optimal', objective: offset, bound: offset, values: none, rowDuals, reducedCosts: none };
  }

  /** An improving ray makes the model unbounded only if it also has a solution. */
  private tellUnbounded(deadline: number): Outcome {
    const copy = this.native.getModel();
    const { modelStatus } = highs().constants;
    const status = highs().withModel((probe) => {
      probe.options.set({ output_flag: false, time_limit: clamp(deadline - now(), 0.01, 1e9) });
      probe.passModel({
        ...copy,
        colCost: copy.colCost.fill(0),
        integrality: this.isMip ? copy.integrality : undefined,
      });
      return probe.run().modelStatus;
    });
    if (status === modelStatus.optimal) return unbounded;
    return status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible ? infeasible : unfinished;
  }
}

/** Undefined if HiGHS answers with an error. A trap or a callback's own error is passed on. */
export function unlessFailed<Value>(call: () => Value): Value | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof Error && error.name === 'HighsError') return undefined;
    throw error;
  }
}

function selection(indices: Indices): IndexSelection {
  return { kind: 'set', indices };
}
