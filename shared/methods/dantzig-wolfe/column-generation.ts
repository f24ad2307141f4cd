import * as tolerance from '../../model/tolerances.ts';
import { range, sum } from '../../support/arrays.ts';
import { now } from '../../support/time.ts';
import { type Context, gapScale, Interrupted } from '../method.ts';
import type { Domain } from './domain.ts';
import { Lagrangian } from './lagrangian.ts';
import { Master, type MasterSolution } from './master.ts';
import type { Column, PackedColumns } from './pool.ts';
import type { PricingAnswer, PricingRequest } from './pricing/price.ts';
import type { Reformulation } from './reformulation.ts';
import type { Settings } from './settings.ts';
import { dualScale, Smoothing } from './stabilisation.ts';

export interface PricingRound {
  requests: PricingRequest[];
  /** Present where the master can go on without all the answers, provided that one of them `improves` it. */
  early?: { improves(answer: PricingAnswer): boolean; onComplete(answers: PricingAnswer[]): void };
}

/** Work that pauses for each round of pricing, so that the same code can price on the workers or in place. */
export type Steps<Result> = Generator<PricingRound, Result, (PricingAnswer | undefined)[]>;

/** All that column generation needs to know of its job. */
export type Allowance = Pick<Context, 'gap' | 'secondsLeft'>;

export interface Goal {
  /** The node is given up once its bound reaches this. */
  cutoff: number;
  /** Hears each better bound, rounded. */
  onBound?(bound: number): void;
  /** When to stop: once the rounded bound can rise no further, well within the job's gap, or at the LP's optimum. */
  precision: 'rounded' | 'gap' | 'full';
}

/** `bound` is proven in every case, and not rounded. A node is `stalled` when rounding errors defeat the LP. */
export type Relaxation = { bound: number } & (
  | { status: 'solved'; solution: MasterSolution }
  | { status: 'pruned' | 'unbounded' | 'stalled' }
);

/** The best duals of a node so far. */
interface Centre {
  duals: Float64Array;
  bound: number;
  blockValues: number[];
}

interface Round extends Centre {
  columns: Column[];
  /** Whether every pricing problem was solved to optimality. */
  proven: boolean;
  /** Otherwise it has no bound yet, since that takes every block's answer to the same duals. */
  isComplete: boolean;
}

/** What it takes to go on from part of a round. */
interface EarlyStep {
  atMaster: Lagrangian;
  solution: MasterSolution;
  /** Is given the way to read the whole round, once that is in. */
  onComplete(read: () => Round): void;
}

/** The box around the centre, as a share of a typical dual, and how it widens while it holds the master back. */
const firstRadius = 0.1;
const widening = 4;
const mostWidenings = 6;
/** Pricing that takes longer than this for a round is worth a look through the pool first. */
const slowPricingSeconds = 0.005;

const noFigures = { rounds: 0, columns: 0, nodes: 0, masterSeconds: 0, pricingSeconds: 0 };

/** Solves the LP of one node after another, on one warm master. */
export class ColumnGeneration {
  readonly master: Master;
  figures = { ...noFigures };
  /** What the latest round of pricing took, over all blocks. */
  secondsPerRound = 0;
  private readonly smoothing = new Smoothing();
  private ruleDuals = new Map<string, number>();
  private readonly scale: number;

  /** `duals` are the linking rows' best at the latest node, and the next one starts from them. */
  constructor(
    readonly reformulation: Reformulation,
    private readonly settings: Settings,
    public duals: Float64Array,
  ) {
    this.master = new Master(reformulation);
    this.scale = dualScale(reformulation, duals);
  }

  *solve(context: Allowance, domain: Domain, goal: Goal): Steps<Relaxation> {
    if (domain.isEmpty) return { status: 'pruned', bound: Infinity };
    const { master } = this;
    master.enter(domain);
    const start = Float64Array.from([...this.duals, ...domain.rules.map(({ key }) => this.ruleDuals.get(key) ?? 0)]);
    const centre = yield* this.price(domain, new Lagrangian(this.reformulation, domain, start, 1), false);
    master.add(centre.columns);
    goal.onBound?.(this.reformulation.roundBound(centre.bound));

    for (let widenings = 0; widenings < mostWidenings; widenings++) {
      const radius = this.scale * firstRadius * widening ** widenings;
      master.setStage({ centre: centre.duals, radius, blockValues: centre.blockValues });
      const relaxation = yield* this.converge(context, domain, centre, goal);
      if (relaxation.status === 'pruned') return relaxation;
      if (relaxation.status !== 'solved') break;
      if (relaxation.solution.shortfall <= tolerance.primal) return relaxation;
    }
    if (!(yield* this.phaseOne(context, domain))) return { status: 'pruned', bound: Infinity };
    master.setStage('exact');
    return yield* this.converge(context, domain, centre, goal);
  }

  /** Takes columns from elsewhere into the pool. A master that is still empty starts with them. */
  adopt(columns: Column[] | PackedColumns): void {
    const { master } = this;
    master.pool.clock++;
    const adopted = Array.isArray(columns) ? columns : master.pool.unpack(columns);
    if (master.isEmpty) master.add(adopted);
    master.pool.forgetOld((column) => master.holds(column));
  }

  /** The figures since the last call. */
  takeFigures(): typeof noFigures {
    const { figures } = this;
    this.figures = { ...noFigures };
    return figures;
  }

  dispose(): void {
    this.master.dispose();
  }

  /** Generates columns at the master's present stage, and moves `centre` to every better bound. */
  private *converge(context: Allowance, domain: Domain, centre: Centre, goal: Goal): Steps<Relaxation> {
    const { master, smoothing, reformulation } = this;
    const isPruned = (): boolean => reformulation.roundBound(centre.bound) >= goal.cutoff;
    const late: { read(): Round; atMaster: Lagrangian }[] = [];
    for (let isFirst = true; !isPruned(); isFirst = false) {
      for (const { read, atMaster } of late.splice(0)) {
        const round = read();
        smoothing.adjust(isRising(round, atMaster));
        if (round.bound > centre.bound) this.moveCentre(domain, centre, round, goal);
      }
      const solution = this.solveMaster(context);
      if (typeof solution === 'string') {
        return { status: solution === 'unbounded' ? solution : 'stalled', bound: centre.bound };
      }
      if (this.isCloseEnough(context, solution, centre.bound, goal)) {
        return { status: 'solved', solution, bound: centre.bound };
      }
      const atMaster = new Lagrangian(reformulation, domain, solution.duals, 1);
      const looksInPool = isFirst || this.secondsPerRound > slowPricingSeconds;
      if (looksInPool && this.addFromPool(domain, atMaster, solution)) continue;

      for (let misprices = 0, exact = false; !isPruned(); misprices++) {
        const smooths: boolean = this.settings.smoothing && centre.bound > -Infinity && !exact;
        const duals = smooths ? smoothing.between(centre.duals, solution.duals, misprices) : solution.duals;
        const onComplete = (read: () => Round): void => void late.push({ read, atMaster });
        const early = misprices === 0 ? { atMaster, solution, onComplete } : undefined;
        const round = yield* this.price(domain, new Lagrangian(reformulation, domain, duals, 1), exact, early);
        if (misprices === 0 && round.isComplete) smoothing.adjust(isRising(round, atMaster));
        if (round.bound > centre.bound) this.moveCentre(domain, centre, round, goal);
        if (master.add(improving(round.columns, atMaster, solution)) > 0) break;
        if (duals !== solution.duals) continue;
        if (round.proven || exact) {
          if (!isPruned()) return { status: 'solved', solution, bound: centre.bound };
        } else exact = true;
      }
    }
    return { status: 'pruned', bound: centre.bound };
  }

  /** Looks for columns that make the master feasible. Returns false only with a proof that there are none. */
  private *phaseOne(context: Allowance, domain: Domain): Steps<boolean> {
    this.master.setStage('phase one');
    for (let exact = false; ; ) {
      const solution = this.solveMaster(context);
      if (typeof solution === 'string' || solution.shortfall <= tolerance.primal) return true;
      const lagrangian = new Lagrangian(this.reformulation, domain, solution.duals, 0);
      const round = yield* this.price(domain, lagrangian, exact);
      if (round.bound > 10 * tolerance.primal) return false;
      if (this.master.add(improving(round.columns, lagrangian, solution)) > 0) continue;
      if (exact || round.proven) return true;
      exact = true;
    }
  }

  private *price(domain: Domain, lagrangian: Lagrangian, exact: boolean, early?: EarlyStep): Steps<Round> {
    const { decomposition, aggregate } = this.settings;
    const open = range(domain.blocks.length).filter((block) => domain.blocks[block].count > 0);
    const columnsIn = ({ proposals }: PricingAnswer): Column[] =>
      proposals.filter((proposal) => domain.allows(proposal)).map((proposal) => this.master.pool.add(proposal));
    const read = (answers: (PricingAnswer | undefined)[]): Round => {
      const blockValues = domain.blocks.map(() => 0);
      for (const [index, block] of open.entries()) blockValues[block] = answers[index]?.bound ?? -Infinity;
      const arrived = answers.filter((answer) => answer !== undefined);
      const isComplete = arrived.length === open.length;
      if (isComplete) {
        this.secondsPerRound = sum(arrived.map(({ seconds }) => seconds));
        this.figures.pricingSeconds += this.secondsPerRound;
      }
      const proven = isComplete && arrived.every((answer) => answer.proven);
      const columns = arrived.flatMap(columnsIn);
      return {
        duals: lagrangian.duals,
        bound: lagrangian.bound(blockValues),
        blockValues,
        columns,
        proven,
        isComplete,
      };
    };
    const round = read(
      yield {
        requests: open.map((block) => ({
          source: { decomposition, aggregate },
          block,
          problem: lagrangian.pricingProblem(block, exact),
        })),
        early: early && {
          improves: (answer) => improving(columnsIn(answer), early.atMaster, early.solution).length > 0,
          onComplete: (answers) => early.onComplete(() => read(answers)),
        },
      },
    );
    this.figures.rounds++;
    this.figures.columns += round.columns.filter((column) => !this.master.holds(column)).length;
    return round;
  }

  private solveMaster(context: Allowance): ReturnType<Master['solve']> {
    const started = now();
    const solution = this.master.solve(context.secondsLeft());
    this.figures.masterSeconds += now() - started;
    if (solution === 'limit' && isOutOfTime(context)) throw new Interrupted();
    return solution;
  }

  private isCloseEnough(
    { gap }: Allowance,
    { objective, shortfall }: MasterSolution,
    bound: number,
    goal: Goal,
  ): boolean {
    const margin = Math.max(
      tolerance.tie * Math.max(1, Math.abs(objective)),
      goal.precision === 'full' ? 0 : 0.02 * gap * gapScale(objective),
    );
    const rounds = goal.precision === 'rounded' && shortfall <= tolerance.primal;
    return objective - (rounds ? this.reformulation.roundBound(bound) : bound) <= margin;
  }

  private moveCentre(domain: Domain, centre: Centre, { duals, bound, blockValues }: Round, goal: Goal): void {
    Object.assign(centre, { duals, bound, blockValues });
    goal.onBound?.(this.reformulation.roundBound(bound));
    if (bound === Infinity) return;
    this.duals = duals.slice(0, this.duals.length);
    this.ruleDuals = new Map(domain.rules.map(({ key }, index) => [key, duals[this.duals.length + index]]));
  }

  private addFromPool(domain: Domain, lagrangian: Lagrangian, solution: MasterSolution): boolean {
    const { master } = this;
    const found = improving(master.pool.columns, lagrangian, solution).filter((column) => domain.allows(column));
    return master.add(found.slice(0, 10 + solution.duals.length)) > 0;
  }
}

/** Solvers stop a moment early, and what they return then must not pass for convergence. */
export function isOutOfTime(context: Allowance): boolean {
  return context.secondsLeft() < 0.02;
}

/** Those with a negative reduced cost, the best first. */
function improving(columns: Iterable<Column>, lagrangian: Lagrangian, { convexityDuals }: MasterSolution): Column[] {
  const found: { column: Column; reducedCost: number }[] = [];
  for (const column of columns) {
    const reducedCost = lagrangian.columnCost(column) - (column.isRay ? 0 : convexityDuals[column.block]);
    if (reducedCost < -tolerance.duality) found.push({ column, reducedCost });
  }
  return found.sort((first, second) => first.reducedCost - second.reducedCost).map(({ column }) => column);
}

/** Whether the round's best columns would give a higher bound at the master's duals: the subgradient points there. */
function isRising(round: Round, atMaster: Lagrangian): boolean {
  const values = round.blockValues.map(() => Infinity);
  for (const column of round.columns) {
    if (values[column.block] === Infinity) values[column.block] = atMaster.columnCost(column);
  }
  return atMaster.bound(values) > round.bound;
}
