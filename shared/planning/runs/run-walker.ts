import type { TrialLp } from '../../lp/trial-lp.ts';
import type { Plan } from '../../methods/problem.ts';
import { LpWalker, periodsIn, type Window, type WindowedWalker } from '../../methods/search/index.ts';
import { sum } from '../../support/arrays.ts';
import type { Random } from '../../support/random.ts';
import { drawMove, type Edit, type Lines } from './run-moves.ts';
import { changedPeriods, differOnlyIn, type RunStart, type Schedule, spliced } from './run-starts.ts';

/** With fewer runs or periods to a window, its edges cost more than its worker gains. */
const leastWindow = { runs: 300, periods: 6 };

/** Walks over the runs of parallel machines. A kind says what a machine's runs cost, and which lots they open. */
export abstract class RunWalker<P extends Plan> extends LpWalker<Edit[], P> implements WindowedWalker<P> {
  protected readonly schedule: Schedule;
  private window?: boolean[];

  constructor(
    lp: TrialLp,
    private readonly lines: Lines,
  ) {
    super(lp);
    this.schedule = lines.machines.map(() => []);
  }

  /** Of a plan, or without one a start of the kind's own. */
  protected abstract scheduleOf(plan: P | undefined): Schedule;
  /** Runs as a move has left them, put into the form that the kind keeps. Undefined if they have none. */
  protected abstract tidy(machine: number, runs: readonly RunStart[]): RunStart[] | undefined;
  /** What lies outside the LP: 0 for no runs, and Infinity if they break a rule. */
  protected abstract costOf(machine: number, runs: readonly RunStart[]): number;
  /** Sets the LP's bounds for the periods in which `runs` differ from the machine's present ones, both ends included. */
  protected abstract openLots(machine: number, runs: readonly RunStart[], first: number, last: number): void;

  get mostWindows(): number {
    const byRuns = sum(this.schedule.map(({ length }) => length)) / leastWindow.runs;
    return Math.max(1, Math.floor(Math.min(byRuns, this.lines.periods / leastWindow.periods)));
  }

  confineTo(window: Window): void {
    this.window = window.length < 1 ? periodsIn(window, this.lines.periods) : undefined;
  }

  override step(random: Random, threshold: number): void {
    const { window, schedule } = this;
    const edits = this.draw(random);
    if (!window || edits?.every(({ machine, runs }) => differOnlyIn(window, schedule[machine], runs)))
      this.attempt(edits, threshold);
  }

  /** A piece is a few machines that share products, since a product's runs often move from one to another. */
  borrow(donor: P, windows: Window[], allowance: number, random: Random): void {
    const theirs = this.scheduleOf(donor);
    for (const window of windows) {
      const periods = periodsIn(window, this.lines.periods);
      let edits = theirs.flatMap((donated, machine) => {
        const mixed = spliced(periods, this.schedule[machine], donated);
        const runs = mixed && this.tidy(machine, mixed);
        return runs?.length && this.costOf(machine, runs) < Infinity ? { machine, runs } : [];
      });
      if (edits.length === 0 || this.attempt(edits, this.cost + allowance)) continue;
      for (const first of random.shuffled(edits)) {
        if (!edits.includes(first)) continue;
        const partners = edits.filter((other) => other !== first && this.shareProducts(first.machine, other.machine));
        const piece = [first, ...random.shuffled(partners).slice(0, random.below(4))];
        if (piece.length < edits.length && this.attempt(piece, this.cost))
          edits = edits.filter((edit) => !piece.includes(edit));
      }
    }
  }

  private shareProducts(one: number, other: number): boolean {
    const { machines } = this.lines;
    return machines[one].setups.some(({ product }) => machines[other].setups.some((own) => own.product === product));
  }

  protected draw(random: Random): Edit[] | undefined {
    const edits = drawMove(this.lines, this.schedule, random, this.window);
    for (const edit of edits) {
      const runs = this.tidy(edit.machine, edit.runs);
      if (!runs?.length) return undefined;
      edit.runs = runs;
    }
    return edits.length > 0 ? edits : undefined;
  }

  protected moveTo(plan: P | undefined): Edit[] {
    return this.scheduleOf(plan).map((runs, machine) => ({ machine, runs: [...runs] }));
  }

  protected setBounds(edits: Edit[]): number {
    const { schedule, lines } = this;
    let cost = this.fixedCost;
    for (const { machine, runs } of edits) cost += this.costOf(machine, runs) - this.costOf(machine, schedule[machine]);
    if (cost === Infinity) return cost;
    for (const { machine, runs } of edits)
      this.openLots(machine, runs, ...changedPeriods(schedule[machine], runs, lines.periods));
    return cost;
  }

  protected keep(edits: Edit[]): void {
    for (const { machine, runs } of edits) this.schedule[machine] = runs;
  }
}
