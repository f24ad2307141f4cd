import { z } from 'zod';
import { type Method, type Run, relativeGap, type Task, untilInterrupted } from '../../../methods/method.ts';
import { formulationSetting } from '../../../methods/settings.ts';
import { offerValues, solveSubproblem } from '../../../methods/subproblem.ts';
import { type Chain, newChain, runChain } from '../../../methods/windows/index.ts';
import { gather, integerColumns, tagOf } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';
import * as tolerance from '../../../model/tolerances.ts';

import { choose } from '../../../support/errors.ts';
import { poolModel } from './loading-model.ts';
import { distinct, firstPattern, isMountable, type Pattern, startsOf } from './patterns.ts';
import type { PulpProblem } from './problem.ts';
import type { PulpPlan } from './schema.ts';
import { differsFrom, type SubperiodModel } from './subperiods.ts';

const settings = z.object({ formulation: formulationSetting });

interface State {
  /** How many of the steps are done. */
  done: number;
  pool: Pattern[];
}

type PulpRun<S = unknown> = Run<S, PulpProblem>;
type Step = (run: PulpRun<Chain>, pool: Pattern[], formulation: string) => Promise<void>;

function modelOf(run: PulpRun<Chain>, formulation: string): SubperiodModel {
  return choose('formulation', formulation, run.problem.formulations)();
}

/** Runs relax-and-fix, and adds to the pool whatever patterns it got as far as choosing. */
async function collect(
  run: PulpRun<Chain>,
  pool: Pattern[],
  formulation: string,
  windows: number[][],
  overlap: number,
): Promise<void> {
  const { model, subperiods } = modelOf(run, formulation);
  const chain = run.resumed ?? newChain(model, windows);
  const restrictions = pool.flatMap((pattern) => {
    const values = new Float64Array(model.cost.length);
    for (const { write } of subperiods) write(pattern, values);
    return subperiods.map(({ identity }) => differsFrom(values, identity));
  });
  const rules = { formulation, overlap, restrictions, taper: 2, lookahead: 1, tail: 'coarse' } as const;
  await untilInterrupted(runChain(run, chain, rules, () => run.checkpoint(() => chain)));
  const found = subperiods.map(({ read }) => read(chain.values));
  pool.push(...distinct(found.filter((pattern) => isMountable(run.problem.line, pattern))));
}

/** Products first, then the conveyors, the moulds and the stops. */
const byDecision: Step = (run, pool, formulation) => {
  const { model, subperiods } = modelOf(run, formulation);
  const stages = [0, 1, 2].map((stage) => subperiods.flatMap(({ stages }) => stages[stage]));
  const staged = new Set(stages.flat());
  const rest = integerColumns(model).filter((column) => !staged.has(column));
  return collect(run, pool, formulation, [...stages, rest], 0.25);
};

/** A subperiod at a time, with the patterns that are known ruled out. */
const bySubperiod: Step = (run, pool, formulation) => {
  const { model, subperiods } = modelOf(run, formulation);
  const integers = integerColumns(model);
  // A subperiod's columns start with its hours, and end where the next one's start.
  const windows = subperiods.map(({ hours }, place) =>
    integers.filter((column) => column > hours && column < (subperiods[place + 1]?.hours ?? Infinity)),
  );
  return collect(run, pool, formulation, windows, 0);
};

const schedulePool: Task<{ pool: Pattern[]; from?: PulpPlan; seconds: number }, null, PulpProblem> = {
  name: 'schedule-patterns',
  run({ pool, from, seconds }, context) {
    const formulation = poolModel(context.problem.line, pool);
    const { values } = solveModel(formulation.model, {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: context.gap,
      start: from && gather(formulation.encode(from), integerColumns(formulation.model)),
      onIncumbent: (incumbent) => void context.offer(formulation.decode(incumbent)),
      onBound: () => context.secondsLeft() <= 0,
    });
    if (values) offerValues(context, formulation, values);
    return null;
  },
};

const overPool: Step = async (run, pool) => {
  const line = run.problem.line;
  const fallback = pool.length > 0 ? undefined : firstPattern(line);
  await run.call(schedulePool, () => {
    const from = run.best?.plan as PulpPlan | undefined;
    const inUse = from ? startsOf(line, from).map(({ pattern }) => pattern) : [];
    const patterns = distinct([...pool, ...inUse, ...(typeof fallback === 'object' ? [fallback] : [])]);
    return { pool: patterns, from, seconds: run.budgetLeft() };
  });
};

/** Fix-and-optimize, a period at a time, until a round of all periods gains nothing. */
const byPeriod: Step = async (run, _pool, formulation) => {
  const { model, subperiods, encode } = modelOf(run, formulation);
  const { periods, runsPerPeriod } = run.problem.line.data;
  const integers = integerColumns(model);
  const seconds = run.budgetLeft() / (1.5 * periods);
  for (let period = 0, idle = 0; idle < periods && run.best && run.active(); period = (period + 1) % periods) {
    const { cost, plan } = run.best;
    const values = encode(plan as PulpPlan);
    // The next subperiod is free too, or a pattern that it carries over could never change.
    const [next, afterNext] = [0, 1].map((more) => subperiods[(period + 1) * runsPerPeriod + more]?.hours ?? Infinity);
    const isFree = (column: number): boolean =>
      tagOf(model.columnTags, 'period', column) === period || (column > next && column < afterNext);
    const fixed = integers.filter((column) => !isFree(column));
    const result = await run.call(solveSubproblem, () => ({
      formulation,
      fixed: gather(values, fixed),
      start: gather(values, integers.filter(isFree)),
      seconds,
    }));
    run.count('rounds');
    idle = relativeGap(cost, result.cost) > tolerance.improvement ? 1 : idle + 1;
  }
};

/** Each step has this share of the time that is left when it starts. */
const steps: [name: string, share: number, Step][] = [
  ['patterns by decision', 0.25, byDecision],
  ['patterns by subperiod', 0.35, bySubperiod],
  ['schedule', 0.3, overPool],
  ['improve', 1, byPeriod],
];

/** The heuristic of Martínez et al. (2018). */
export const threePhase: Method<z.infer<typeof settings>, State, PulpProblem> = {
  name: 'three-phase',
  summary: 'collects patterns by relax-and-fix, schedules them, and improves the plan a period at a time',
  exact: false,
  settings,
  tasks: [solveSubproblem, schedulePool],
  async solve(run, { formulation = Object.keys(run.problem.formulations)[0] }) {
    const state = run.resumed ?? { done: 0, pool: [] };
    while (state.done < steps.length && run.active()) {
      const [name, share, step] = steps[state.done];
      const pool = [...state.pool];
      await untilInterrupted(step(run.branch(name, { seconds: share * run.budgetLeft() }), pool, formulation));
      // A step that the end of a shift cut short is taken up again.
      if (!run.active()) return;
      Object.assign(state, { done: state.done + 1, pool });
      run.detail('patterns', pool.length);
      run.checkpoint(() => state);
    }
  },
};
