import { z } from 'zod';
import { inLoops, type Method, type Run, relativeGap, type Task } from '../../../methods/method.ts';
import { monolithic, solveWhole } from '../../../methods/monolithic.ts';
import { anneal } from '../../../methods/search/index.ts';
import { offerValues } from '../../../methods/subproblem.ts';
import { relaxed } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';
import type { Outcome } from '../../../model/solver.ts';
import { Random } from '../../../support/random.ts';
import { arranged, temperaturesOf } from './landscape.ts';
import { bottlingModel, withShifts } from './model.ts';
import { shiftsPerDay } from './plant.ts';
import type { BottlingProblem } from './problem.ts';
import { type Allotment, totalsModel } from './totals.ts';

/** The models of a pattern, from the cheapest to the exact one. */
const stages = ['linear', 'totals', 'whole'] as const;

interface Pattern {
  /** By line. */
  shifts: number[];
  bound: number;
  /** How many of its stages are solved. */
  solved: number;
  /** From the latest solution of its totals. */
  allotment: Allotment;
}

interface Progress {
  patterns: Pattern[];
  /** For each solve of this round. */
  seconds: number;
}

/** Works on a pattern's next stage. */
const tighten: Task<{ pattern: Pattern; seconds: number; cutoff: number }, Pattern, BottlingProblem> = {
  name: 'shift pattern',
  run({ pattern, seconds, cutoff }, context) {
    const { plant } = context.problem;
    const limits = {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: 0.95 * context.gap,
      cutoff,
      onBound: () => context.secondsLeft() <= 0,
    };
    const stage = stages[pattern.solved];
    const after = ({ bound, status }: Outcome, allotment = pattern.allotment): Pattern => ({
      shifts: pattern.shifts,
      bound: Math.max(pattern.bound, bound),
      solved: pattern.solved + Number(status !== 'limit'),
      allotment,
    });
    if (stage === 'whole') {
      const whole = bottlingModel(plant, 'tight', pattern.shifts);
      const outcome = solveModel(withShifts(whole, pattern.shifts), limits);
      if (outcome.values) offerValues(context, whole, outcome.values);
      return after(outcome);
    }
    const { model, allotmentAt } = totalsModel(plant, pattern.shifts);
    const outcome = solveModel(stage === 'linear' ? relaxed(model) : model, limits);
    return after(outcome, outcome.values && allotmentAt(outcome.values));
  },
};

/** At its full first temperature the search forgets the allotment. */
const heat = 0.3;
const arrangingShare = 0.1;

/** Places a pattern's allotment in time, and anneals from there. Returns the number of moves. */
const schedule: Task<{ pattern: Pattern; seconds: number; costToBeat: number; seed: number }, number, BottlingProblem> =
  {
    name: 'shift pattern schedule',
    run({ pattern: { shifts, allotment }, seconds, costToBeat, seed }, context) {
      const { plant } = context.problem;
      const { first, last } = temperaturesOf(plant);
      const from = arranged(
        plant,
        shifts,
        allotment,
        new Random(seed),
        arrangingShare * Math.min(seconds, context.secondsLeft()),
      );
      return anneal.run({ from, temperatures: { first: heat * first, last }, seconds, costToBeat, seed }, context)
        .moves;
    },
  };

const mostPatterns = 500;
const firstSeconds = 0.25;
/** Smaller rosters settle much sooner. */
const slotsWorthFullTime = 100;

/** A shift costs nothing in itself, so only patterns that use every crew are needed. */
function* fullPatterns(lines: number, crews: number): Generator<number[]> {
  if (lines === 0) return yield [];
  const others = shiftsPerDay * (lines - 1);
  for (let own = Math.min(crews, shiftsPerDay); own >= Math.min(shiftsPerDay, Math.max(0, crews - others)); own--) {
    for (const rest of fullPatterns(lines - 1, crews - own)) yield [own, ...rest];
  }
}

export const shiftPatterns: Method<object, Progress, BottlingProblem> = {
  name: 'shift-patterns',
  summary: 'bounds, searches and solves each way to share the crews among the lines, side by side',
  exact: true,
  settings: z.object({}),
  tasks: [tighten, schedule, ...monolithic.tasks],
  async solve(run) {
    const patterns = run.resumed?.patterns ?? (await rankedPatterns(run));
    if (!patterns) {
      run.note(`The crews can be shared in more than ${mostPatterns} ways, so the whole model was solved instead.`);
      return solveWhole(run, {});
    }
    const random = new Random(run.seed + Math.round(run.budgetLeft()));
    const isOpen = ({ bound, solved }: Pattern): boolean =>
      solved < stages.length && relativeGap(run.best?.cost ?? Infinity, bound) > run.gap;
    const proveLeast = (): void => run.prove(Math.min(...patterns.map(({ bound }) => bound)));

    proveLeast();
    for (let seconds = run.resumed?.seconds ?? firstSeconds; run.active() && patterns.some(isOpen); seconds *= 2) {
      const queue = patterns.toSorted((one, other) => one.bound - other.bound);
      await inLoops(run.workers, async () => {
        for (let pattern = queue.shift(); pattern && run.active(); pattern = queue.shift()) {
          if (isOpen(pattern)) await searchWithin(run, pattern, seconds, random);
          if (!isOpen(pattern)) continue;
          const request = { pattern, seconds };
          Object.assign(pattern, await run.call(tighten, () => ({ ...request, cutoff: run.best?.cost ?? Infinity })));
          proveLeast();
          run.checkpoint(() => ({ patterns, seconds }));
        }
      });
      run.count('rounds');
      run.detail('patterns', { all: patterns.length, open: patterns.filter(isOpen).length });
    }
  },
};

/** Each pattern with its LP's bound, or nothing if there are too many. */
async function rankedPatterns(run: Run<Progress, BottlingProblem>): Promise<Pattern[] | undefined> {
  const { lines, crews } = run.problem.plant;
  const requests = [];
  for (const shifts of fullPatterns(lines.length, crews)) {
    const pattern = { shifts, bound: 0, solved: 0, allotment: shifts.map(() => []) };
    if (requests.push({ pattern, seconds: firstSeconds, cutoff: Infinity }) > mostPatterns) return undefined;
  }
  return run.map(tighten, requests);
}

/** A chain seldom leaves the valley that it starts in, so more time goes to more chains as well as longer ones. */
async function searchWithin(
  run: Run<Progress, BottlingProblem>,
  pattern: Pattern,
  seconds: number,
  random: Random,
): Promise<void> {
  const { periods, lines } = run.problem.plant;
  const share = Math.min(1, (periods * lines.length) / slotsWorthFullTime) ** 2;
  const chains = Math.ceil(Math.sqrt(seconds));
  for (let chain = 0; chain < chains; chain++) {
    const request = { pattern, seconds: (share * seconds) / chains, seed: random.seed() };
    run.count('moves', await run.call(schedule, () => ({ ...request, costToBeat: run.best?.cost ?? Infinity })));
  }
}
