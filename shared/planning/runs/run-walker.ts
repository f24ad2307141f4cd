import type { TrialLp } from '../../lp/trial-lp.ts';
import type { Plan } from '../../methods/problem.ts';
import { LpWalker } from '../../methods/search/index.ts';
import type { Random } from '../../support/random.ts';
import { drawMove, type Edit, type Lines } from './run-moves.ts';
import { changedPeriods, type RunStart, type Schedule } from './run-starts.ts';

/** Walks over the runs of parallel machines. A kind says what a machine's runs cost, and which lots they open. */
export abstract class RunWalker<P extends Plan> extends LpWalker<Edit[], P> {
  protected readonly schedule: Schedule;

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

  protected draw(random: Random): Edit[] | undefined {
    const edits = drawMove(this.lines, this.schedule, random);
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
