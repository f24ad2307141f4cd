import { ModelBuilder } from '../../model/builder.ts';
import { gather } from '../../model/model.ts';
import { type Outcome, Solver } from '../../model/solver.ts';
import { lineOf, stack } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import { range } from '../../support/arrays.ts';
import { type BoxRule, type Domain, isCounted, type Weighted } from './domain.ts';
import { type Column, Pool } from './pool.ts';
import type { Reformulation } from './reformulation.ts';

/** A solution of the master, or a candidate for a plan. */
export interface Mix {
  weights: Weighted[];
  /** Of the master's own variables, in their order. */
  masterValues: Float64Array;
}

export interface MasterSolution extends Mix {
  objective: number;
  /** What the artificial variables make up for. At 0 the solution is one of the true master. */
  shortfall: number;
  /** Of the linking rows, then of the domain's rules. */
  duals: Float64Array;
  convexityDuals: Float64Array;
}

/**
 * What the artificial variables do. Priced at `centre ± radius` they hold the duals in that box (Marsten et al.
 * 1975). In phase one they are all that costs anything. Otherwise they are shut.
 */
export type Stage = { centre: Float64Array; radius: number; blockValues: number[] } | 'phase one' | 'exact';

/** In radii: the price of breaking a convexity row or a rule, which are not stabilised. */
const penalty = 1000;
const columnsPerRow = 4;

/**
 * The restricted master, kept warm from node to node. Its rows are the linking rows, a convexity row per block and
 * the rules. Its columns are the master's own variables, the artificial ones and the generated ones.
 */
export class Master {
  readonly pool: Pool;
  private readonly solver: Solver;
  private readonly linkingRows: number;
  private readonly artificials: number[];
  private readonly firstColumn: number;
  private columns: Column[] = [];
  private readonly held = new Set<Column>();
  private allowed: boolean[] = [];
  private rules: (BoxRule & { key: string })[] = [];
  /** The row of each of the domain's rules. */
  private ruleRows: number[] = [];
  private reducedCosts: Float64Array | undefined;
  private columnLimit = 0;
  private costWeight = 1;
  private offset = 0;

  constructor(private readonly reformulation: Reformulation) {
    const { linking, entries, blocks, masterVariables } = reformulation;
    this.pool = new Pool(reformulation);
    this.linkingRows = linking.rowLower.length;
    const builder = new ModelBuilder();
    for (const _ of range(this.linkingRows + blocks.length)) builder.equal([], 0);
    this.solver = new Solver(builder.build(), { presolve: 'off', simplex_strategy: 0 });

    const unit = (row: number, sign: number) => ({ indices: [row], values: [sign] });
    const lines = [
      ...masterVariables.map((column) => lineOf(entries, column)),
      ...range(this.linkingRows).flatMap((row) => [unit(row, 1), unit(row, -1)]),
      ...blocks.map((_, block) => unit(this.linkingRows + block, 1)),
      // The last one serves every ≥ rule.
      { indices: [], values: [] },
    ];
    this.firstColumn = lines.length;
    this.artificials = range(lines.length).slice(masterVariables.length);
    const none = new Float64Array(lines.length);
    this.solver.addColumns(none, none, none, stack(lines));
    this.setCostWeight(1);
  }

  get isEmpty(): boolean {
    return this.columns.length === 0;
  }

  holds(column: Column): boolean {
    return this.held.has(column);
  }

  /** Moves to another node. */
  enter(domain: Domain): void {
    const { masterVariables } = this.reformulation;
    const counts = domain.blocks.map(({ count }) => count);
    this.offset = domain.offset;
    this.columnLimit = 100 + columnsPerRow * (this.linkingRows + counts.length);
    this.enterRules(domain);
    this.solver.setRowBounds(
      range(this.linkingRows + counts.length),
      [...domain.rowLower, ...counts],
      [...domain.rowUpper, ...counts],
    );
    const [lower, upper] = [domain.lower, domain.upper].map((side) => gather(side, masterVariables).values);
    this.solver.setColumnBounds(range(masterVariables.length), lower, upper);

    const allowed = this.columns.map((column) => domain.allows(column));
    const changed = range(allowed.length).filter((index) => allowed[index] !== this.allowed[index]);
    this.allowed = allowed;
    this.solver.setColumnBounds(
      changed.map((index) => this.firstColumn + index),
      changed.map(() => 0),
      changed.map((index) => (allowed[index] ? Infinity : 0)),
    );
  }

  setStage(stage: Stage): void {
    const { artificials } = this;
    const costs = new Float64Array(artificials.length).fill(stage === 'phase one' ? 1 : 0);
    if (typeof stage === 'object') {
      const { centre, radius, blockValues } = stage;
      costs.fill(penalty * radius);
      for (let row = 0; row < this.linkingRows; row++) {
        costs[2 * row] = radius + centre[row];
        costs[2 * row + 1] = radius - centre[row];
      }
      blockValues.forEach((value, block) => {
        if (Number.isFinite(value)) costs[2 * this.linkingRows + block] += value;
      });
    }
    this.solver.setCosts(artificials, costs);
    const none = new Float64Array(artificials.length);
    this.solver.setColumnBounds(artificials, none, stage === 'exact' ? none : none.map(() => Infinity));
    const weight = stage === 'phase one' ? 0 : 1;
    if (weight !== this.costWeight) this.setCostWeight(weight);
  }

  /** Adds those that it does not hold yet, and returns how many that is. The domain must allow them. */
  add(columns: Column[]): number {
    const fresh = [...new Set(columns)].filter((column) => !this.held.has(column));
    if (fresh.length === 0) return 0;
    this.retireOld();
    const firstRule = this.linkingRows + this.reformulation.blocks.length;
    const lines = fresh.map((column) => {
      const rows = column.isRay ? [] : [this.linkingRows + column.block];
      for (const [index, rule] of this.rules.entries()) if (isCounted(rule, column)) rows.push(firstRule + index);
      return {
        indices: [...column.entries.indices, ...rows],
        values: [...column.entries.values, ...rows.map(() => 1)],
      };
    });
    const costs = Float64Array.from(fresh, ({ cost }) => this.costWeight * cost);
    const none = new Float64Array(fresh.length);
    this.solver.addColumns(costs, none, none.slice().fill(Infinity), stack(lines));
    for (const column of fresh) {
      column.lastUsed = this.pool.clock;
      this.columns.push(column);
      this.allowed.push(true);
      this.held.add(column);
    }
    return fresh.length;
  }

  solve(seconds: number): MasterSolution | Exclude<Outcome['status'], 'optimal'> {
    const { status, objective, values, rowDuals, reducedCosts } = this.solver.solve({ seconds });
    this.reducedCosts = reducedCosts;
    if (status !== 'optimal') return status;
    if (!values || !rowDuals || !reducedCosts) return 'limit';
    const clock = ++this.pool.clock;
    const weights: Weighted[] = [];
    this.columns.forEach((column, index) => {
      const weight = values[this.firstColumn + index];
      if (weight > tolerance.zero) weights.push({ column, weight });
      if (this.allowed[index] && reducedCosts[this.firstColumn + index] < tolerance.zero) column.lastUsed = clock;
    });
    let shortfall = 0;
    for (const artificial of this.artificials) shortfall += Math.max(0, values[artificial]);
    const duals = new Float64Array(this.linkingRows + this.ruleRows.length);
    duals.set(rowDuals.subarray(0, this.linkingRows));
    duals.set(gather(rowDuals, this.ruleRows).values, this.linkingRows);
    return {
      objective: objective + this.costWeight * this.offset,
      shortfall,
      weights,
      masterValues: values.slice(0, this.reformulation.masterVariables.length),
      duals,
      convexityDuals: rowDuals.subarray(this.linkingRows),
    };
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** Rules of other nodes are set free, since deleting a row costs the basis, and deleted when they pile up. */
  private enterRules(domain: Domain): void {
    const firstRule = this.linkingRows + this.reformulation.blocks.length;
    const wanted = new Map(domain.rules.map((rule) => [rule.key, rule]));
    const stale = range(this.rules.length).filter((index) => !wanted.has(this.rules[index].key));
    if (stale.length > 10 + this.linkingRows / 4) {
      this.solver.deleteRows(stale.map((index) => firstRule + index));
      this.rules = this.rules.filter(({ key }) => wanted.has(key));
    }
    const present = new Set(this.rules.map(({ key }) => key));
    const fresh = domain.rules.filter(({ key }) => !present.has(key));
    const lines = fresh.map((rule) => {
      const indices = this.columns.flatMap((column, index) =>
        isCounted(rule, column) ? this.firstColumn + index : [],
      );
      if (rule.atLeast) indices.unshift(this.firstColumn - 1);
      return { indices, values: indices.map(() => 1) };
    });
    this.solver.addRows(new Float64Array(fresh.length), new Float64Array(fresh.length), stack(lines));
    this.rules.push(...fresh);

    const current = this.rules.map(({ key }) => wanted.get(key));
    this.solver.setRowBounds(
      current.map((_, index) => firstRule + index),
      current.map((rule) => (rule?.atLeast ? rule.count : -Infinity)),
      current.map((rule) => (rule && !rule.atLeast ? rule.count : Infinity)),
    );
    this.ruleRows = domain.rules.map((rule) => firstRule + current.indexOf(rule));
  }

  /** Sends the longest unused columns back to the pool. None is basic, so the basis survives. */
  private retireOld(): void {
    const { columns, reducedCosts, firstColumn, allowed } = this;
    if (columns.length <= this.columnLimit || !reducedCosts) return;
    const lastUsed = (index: number): number => (allowed[index] ? columns[index].lastUsed : -1);
    const retired = new Set(
      range(columns.length)
        .filter((index) => Math.abs(reducedCosts[firstColumn + index]) > tolerance.zero)
        .sort((first, second) => lastUsed(first) - lastUsed(second))
        .slice(0, columns.length - Math.floor(0.7 * this.columnLimit)),
    );
    this.solver.deleteColumns([...retired].sort((first, second) => first - second).map((index) => firstColumn + index));
    for (const index of retired) this.held.delete(columns[index]);
    this.columns = columns.filter((_, index) => !retired.has(index));
    this.allowed = allowed.filter((_, index) => !retired.has(index));
    this.reducedCosts = undefined;
    // With a limit that grows, no node can retire and price the same columns for ever.
    this.columnLimit *= 1.02;
    this.pool.forgetOld((column) => this.held.has(column));
  }

  private setCostWeight(weight: number): void {
    const { linking, masterVariables } = this.reformulation;
    this.costWeight = weight;
    this.solver.setCosts(
      [...range(masterVariables.length), ...this.columns.map((_, index) => this.firstColumn + index)],
      [...masterVariables.map((column) => linking.cost[column]), ...this.columns.map(({ cost }) => cost)].map(
        (cost) => weight * cost,
      ),
    );
  }
}
