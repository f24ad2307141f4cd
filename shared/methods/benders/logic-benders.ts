import { z } from 'zod';
import * as tolerance from '../../model/tolerances.ts';
import { minBy } from '../../support/arrays.ts';
import { withEarlyPlan } from '../early-plan.ts';
import type { Method, Run, Task } from '../method.ts';
import { inLoops, relativeGap } from '../method.ts';
import { setting } from '../settings.ts';
import { solveSubproblem } from '../subproblem.ts';
import { type Cut, cutsOf, valueAt, withCuts } from './cuts.ts';
import type { LogicCut, LogicProblem, Proposal, Verdict } from './logic.ts';
import { type MasterLimits, type MasterSolutions, solveMasterMip } from './master-mip.ts';
import { pointOf } from './rounds.ts';

const settings = z.object({
  unsafe: setting.flag('search with cuts that may remove the optimum, then prove without them').default(false),
  seconds: setting.positive('for the first check of a proposal, and the first solve of the master').default(5),
});
type Settings = z.infer<typeof settings>;

/** The plans that one proposal took from the master. None costs less than `bound`. */
interface Region {
  values: Float64Array;
  bound: number;
  /** For its next check. */
  seconds: number;
}

interface State {
  formatVersion: 1;
  cuts: Cut[];
  /** Undefined when they are not used, or no longer. */
  unsafeCuts?: Cut[];
  /** For the plans that no proposal has taken. */
  masterBound: number;
  masterSeconds: number;
  regions: Region[];
  /** The least bound of the regions that need no further check. */
  closedBound: number;
  memos: unknown[];
}

const propose: Task<MasterLimits & { cuts: Cut[] }, MasterSolutions, LogicProblem> = {
  name: 'logic-master',
  run: ({ cuts, ...limits }, context) =>
    solveMasterMip(withCuts(context.problem.logic().master, 0, cuts), limits, context),
};

const check: Task<Proposal, Verdict, LogicProblem> = {
  name: 'logic-check',
  run: (proposal, context) => context.problem.logic().check(proposal, context),
};

export const logicBenders: Method<Settings, State, LogicProblem> = {
  name: 'benders',
  summary: "logic-based Benders decomposition, with several of the master's proposals checked at once",
  exact: true,
  settings,
  tasks: [propose, check, solveSubproblem],
  async solve(run, chosen) {
    const search = new LogicSearch(run, chosen);
    await withEarlyPlan(run, () => inLoops(run.workers, () => search.work()), { holdsWorker: true });
  },
};

/**
 * Every plan is either still in the master or in a region, so the least of their bounds holds for all. A region keeps
 * the master's bound from when it was proposed until its check proves more.
 */
class LogicSearch {
  private readonly state: State;
  private readonly busy = new Map<Region | 'master', Promise<void>>();

  constructor(
    private readonly run: Run<State, LogicProblem>,
    private readonly settings: Settings,
  ) {
    this.state = run.resumed ?? {
      formatVersion: 1,
      cuts: [],
      unsafeCuts: settings.unsafe ? [] : undefined,
      masterBound: -Infinity,
      masterSeconds: settings.seconds,
      regions: [],
      closedBound: Infinity,
      memos: [],
    };
  }

  /** One loop: it checks a region if one is due, else has the master propose, else waits for the other loops. */
  async work(): Promise<void> {
    const { run, state, busy } = this;
    while (run.active()) {
      const next = this.choose();
      if (!next && busy.size === 0) return;
      if (!next) await Promise.race(busy.values());
      else {
        const step = (next === 'master' ? this.propose() : this.check(next)).finally(() => busy.delete(next));
        busy.set(next, step);
        await step;
      }
      run.prove(
        state.regions.reduce(
          (least, { bound }) => Math.min(least, bound),
          Math.min(state.masterBound, state.closedBound),
        ),
      );
      run.checkpoint(() => state);
    }
  }

  /** New regions come first. One that was checked in vain waits until its bound is the one that holds up the proof. */
  private choose(): Region | 'master' | undefined {
    const { state, busy } = this;
    const free = state.regions.filter((region) => !busy.has(region) && this.isOpen(region.bound));
    const lowest = minBy(free, ({ bound }) => bound);
    const due = free.find(({ seconds }) => seconds <= this.settings.seconds);
    if (due || (lowest && lowest.bound < state.masterBound)) return due ?? lowest;
    return this.isOpen(state.masterBound) && !busy.has('master') ? 'master' : lowest;
  }

  private async propose(): Promise<void> {
    const { run, state } = this;
    const logic = run.problem.logic();
    const unsafeCuts = [...(state.unsafeCuts ?? [])];
    const { status, bound, solutions } = await run.call(propose, () => ({
      cuts: [...state.cuts, ...unsafeCuts],
      seconds: state.masterSeconds,
      gap: 0.1 * run.gap,
      cutoff: run.best?.cost ?? Infinity,
      wanted: logic.checksPerRound ?? Math.ceil(run.workers / 2),
    }));
    run.count('rounds');
    if (status === 'unbounded') throw new Error('the master of a logic-based decomposition must be bounded');
    if (status === 'limit') state.masterSeconds *= 2;
    if (unsafeCuts.length === 0) state.masterBound = Math.max(state.masterBound, bound);
    else if (!this.isOpen(bound)) state.unsafeCuts = undefined;
    if (!this.isOpen(bound)) return;

    const taken: Cut[] = [];
    for (const values of solutions.map((solution) => pointOf(logic.master, solution))) {
      if (taken.some((cut) => valueAt(cut, values) > tolerance.feasibility)) continue;
      const broken = logic.separate?.(values) ?? [];
      if (broken.length === 0) state.regions.push({ values, bound: state.masterBound, seconds: this.settings.seconds });
      taken.push(...this.add(broken.length > 0 ? broken : logic.exclude(values)));
    }
  }

  private async check(region: Region): Promise<void> {
    const { run, state } = this;
    const { values, seconds } = region;
    const verdict = await run.call(check, () => ({
      values,
      seconds,
      cutoff: run.best?.cost ?? Infinity,
      memos: state.memos,
    }));
    run.count('checks');
    region.bound = Math.max(region.bound, verdict.bound);
    region.seconds *= 3;
    this.add(verdict.cuts ?? []);
    // A memo lets later checks leave plans to this one, which is safe only once it has answered for them.
    if (this.isOpen(region.bound)) return;
    if (verdict.memo !== undefined) state.memos.push(verdict.memo);
    state.closedBound = Math.min(state.closedBound, region.bound);
    state.regions = state.regions.filter((other) => other !== region);
  }

  /** Returns the safe ones. */
  private add(rows: LogicCut[]): Cut[] {
    const safe = rows.filter(({ unsafe }) => !unsafe).flatMap(cutsOf);
    const unsafe = this.state.unsafeCuts ? rows.filter((row) => row.unsafe).flatMap(cutsOf) : [];
    this.state.cuts.push(...safe);
    this.state.unsafeCuts?.push(...unsafe);
    this.run.count('cuts', safe.length + unsafe.length);
    return safe;
  }

  /** Whether plans with this bound may still beat the best by more than the gap. */
  private isOpen(bound: number): boolean {
    return (
      bound < Infinity &&
      relativeGap(this.run.best?.cost ?? Infinity, bound) > Math.max(this.run.gap, tolerance.leastGap)
    );
  }
}
