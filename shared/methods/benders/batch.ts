import { Accumulator } from '../../lp/accumulator.ts';
import type { Context, Task } from '../method.ts';
import { type Cut, makeCut, noGroup } from './cuts.ts';
import type { BendersProblem, Decomposition } from './decomposition.ts';
import { hasIntegers, memberCount } from './members.ts';
import { type Answer, Recourse } from './recourse.ts';

/** What a round asks of every subproblem. */
export interface Question {
  /** The master's values. */
  point: Float64Array;
  /** `direction` takes `point` as a ray of the master, and costs are then rates of growth along it. */
  mode: 'relaxed' | 'integer' | 'direction';
  /** Asks for cuts that are Pareto-optimal at this point. */
  core?: Float64Array;
  /** MIPs are skipped once they have added this much to their LPs, since the point is then too dear. */
  allowance?: number;
  wantsValues?: boolean;
}

/** Members are numbered through all families, and fall into `groups` runs that have one cut each. */
export interface Batch extends Question {
  from: number;
  to: number;
  groups: number;
  /** As the same batch returned them in an earlier round, or empty. If absent, none are wanted back. */
  bases?: Uint8Array;
}

/** The weighted sum of the optimality cuts of some members of one group. */
export interface PartialCut extends Cut {
  members: number;
}

export interface BatchResult {
  /** Of checked solutions. Infinity unless every member has one, and otherwise -Infinity if one is unbounded. */
  cost: number;
  isUnbounded: boolean;
  /** Some member was left unsolved, for lack of time or of accuracy. */
  isUnfinished: boolean;
  optimality: PartialCut[];
  feasibility: Cut[];
  values: Float64Array[];
  bases?: Uint8Array;
}

export function groupStart(group: number, groups: number, members: number): number {
  return Math.ceil((group * members) / groups);
}

export const solveBatch: Task<Batch, BatchResult, BendersProblem> = {
  name: 'benders-batch',
  run: (batch, context) => new BatchSolver(batch, context.problem.decomposition(), context).solve(),
};

export class BatchSolver {
  private readonly result: BatchResult = {
    cost: 0,
    isUnbounded: false,
    isUnfinished: false,
    optimality: [],
    feasibility: [],
    values: [],
  };
  private readonly total: number;
  private readonly slopes: Accumulator;
  private group = noGroup;
  private constant = 0;
  private members = 0;
  private allowance: number;

  constructor(
    private readonly batch: Batch,
    private readonly decomposition: Decomposition,
    private readonly context: Pick<Context, 'cached' | 'secondsLeft'>,
  ) {
    this.total = memberCount(decomposition);
    this.slopes = new Accumulator(decomposition.master.cost.length);
    this.allowance = batch.allowance ?? Infinity;
  }

  solve(): BatchResult {
    const { batch, result } = this;
    let first = 0;
    for (const [family, { count }] of this.decomposition.families.entries()) {
      if (first < batch.to && first + count > batch.from) this.solveFamily(family, first);
      first += count;
    }
    this.closeGroup();
    if (result.isUnbounded && result.cost < Infinity) result.cost = -Infinity;
    return result;
  }

  /** Stops at the first infeasible member: its like would mostly repeat its cut. */
  private solveFamily(index: number, first: number): void {
    const { batch, context, result } = this;
    const { master, families } = this.decomposition;
    const family = families[index];
    const { links } = family;
    const recourse = context.cached(`benders-family-${index}`, () => new Recourse(family, master, families.length));
    const point = Float64Array.from(links, (column) => batch.point[column]);
    const core = batch.core && Float64Array.from(links, (column) => batch.core?.[column] ?? 0);
    const wantsIntegers = batch.mode === 'integer' && hasIntegers(family);
    if (batch.bases) recourse.solvers.takeBases(batch.bases, batch.from);

    for (let member = Math.max(first, batch.from); member < Math.min(first + family.count, batch.to); member++) {
      recourse.load(member - first);
      const isLate = (wantsIntegers || member % 16 === 0) && context.secondsLeft() <= 0;
      const answer = isLate ? 'limit' : this.solveMember(recourse, point, wantsIntegers);
      if (answer === 'infeasible') {
        const slopes = Array.from(links, (column, link): [number, number] => [column, recourse.cut.slopes[link]]);
        result.feasibility.push(makeCut(noGroup, recourse.cut.constant, slopes, master));
      }
      if (answer === 'infeasible' || answer === 'limit') {
        result.isUnfinished ||= answer === 'limit';
        result.cost = Infinity;
        return;
      }
      // A member without weight need only be feasible.
      const { weight } = recourse.member;
      if (answer === 'unbounded' && weight > 0) {
        result.isUnbounded = true;
        continue;
      }
      if (weight > 0) result.cost += weight * recourse.cost;
      if (batch.wantsValues) result.values.push(recourse.values.slice());
      if (core && answer === 'optimal') recourse.makeParetoOptimal(point, core, context);
      this.addToGroup(member, recourse, links);
    }
    if (batch.bases) result.bases = recourse.solvers.basesOf(batch.from, batch.to);
  }

  private solveMember(recourse: Recourse, point: Float64Array, wantsIntegers: boolean): Answer {
    if (this.batch.mode === 'direction') return recourse.solveAlong(point, this.context);
    const relaxation = recourse.solve(point, this.context);
    if (!wantsIntegers || relaxation === 'infeasible' || relaxation === 'limit') return relaxation;
    if (this.allowance < 0) {
      this.result.cost = Infinity;
      return relaxation;
    }
    const before = recourse.cut.at(point);
    const answer = recourse.solveIntegers(point, relaxation, this.context);
    if (answer === 'optimal') this.allowance -= recourse.member.weight * (recourse.cut.at(point) - before);
    return answer;
  }

  private addToGroup(member: number, { cut, member: { weight } }: Recourse, links: Int32Array): void {
    const group = Math.floor((member * this.batch.groups) / this.total);
    if (group !== this.group) this.closeGroup();
    this.group = group;
    this.members++;
    if (weight === 0) return;
    this.constant += weight * cut.constant;
    for (let link = 0; link < links.length; link++) this.slopes.add(links[link], weight * cut.slopes[link]);
  }

  private closeGroup(): void {
    const { group, constant, members, slopes } = this;
    const indices = slopes.indices.slice(0, slopes.count);
    const values = Float64Array.from(indices, (column) => slopes.values[column]);
    if (members > 0) this.result.optimality.push({ group, constant, members, indices, values });
    this.constant = this.members = 0;
    slopes.clear();
  }
}
