import { splitEvenly, sum } from '../../support/arrays.ts';
import { Random } from '../../support/random.ts';
import type { Context, Run, Task } from '../method.ts';
import { type CutLists, CutPool } from './cut-pool.ts';
import { hasIntegers, type Stage, type TreeProblem } from './scenario-tree.ts';
import { firstRules, givesPlans, nextRules, root } from './schedule.ts';
import { expectedCost, type Report, type Rules, StageSolvers, Sweep, type Trial, type Visit } from './sweep.ts';

export interface State {
  formatVersion: 1;
  cuts: CutLists;
  rules: Rules;
}

interface Subtrees {
  stage: number;
  visits: Visit[];
  cuts: CutLists;
  rules: Rules;
}

type TreeRun = Run<State, TreeProblem>;

/** More batches than workers let the dispatcher even them out. */
const batchesPerWorker = 2;
/** Sampled paths end once so many in a row have found no cut. */
const idlePaths = 5;

function solversOf(context: Context<TreeProblem>): StageSolvers {
  return context.cached('nested-benders', () => new StageSolvers(context.problem.scenarioTree().stages));
}

export const sweepSubtrees: Task<Subtrees, { reports: Report[]; cuts: CutLists; solves: number }, TreeProblem> = {
  name: 'nested-benders-sweep',
  run({ stage, visits, cuts, rules }, context) {
    const pool = new CutPool(cuts);
    const sweep = new Sweep(solversOf(context), pool, rules, context);
    const reports = visits.map((visit) => sweep.descend(stage, visit));
    return { reports, cuts: pool.fresh, solves: sweep.solves };
  },
};

/**
 * Nested Benders, with the top of the tree here and its subtrees on the workers. Each sweep gives a bound at the root,
 * and a plan at the cost of the solutions that it found. If it stops short of the gap, it returns a sentence that says why.
 */
export async function solveNested(run: TreeRun): Promise<string | undefined> {
  const { stages, decode } = run.problem.scenarioTree();
  const pool = new CutPool(run.resumed?.cuts);
  const random = new Random(run.seed);
  for (let rules = run.resumed?.rules ?? firstRules; run.active(); ) {
    if (!rules.keepsIntegers) await samplePaths(run, pool, rules, random);
    run.checkpoint(() => ({ formatVersion: 1, cuts: pool.lists, rules }));
    await run.breathe();
    const before = pool.added;
    const sweep = new Sweep(solversOf(run), pool, rules, run);
    const trial = sweep.open(0, root);
    const reports = await sweepLevel(run, sweep, { stage: 1, visits: trial.children, rules }, pool);
    const { report } = sweep.close(trial, reports);
    run.count('rounds');
    run.count('nodes', sweep.solves);
    run.count('cuts', pool.added - before);
    const { values } = trial.solution;
    if (values && givesPlans(stages, rules) && report.cost < (run.best?.cost ?? Infinity))
      run.offer(decode(values), expectedCost(trial, reports));
    publishBound(run, report);

    const next = nextRules(stages, rules, report, pool.added > before);
    if (!next) return causeOfStop(stages, report);
    rules = next;
  }
  return undefined;
}

function publishBound(run: TreeRun, { minorant, refusal }: Report): void {
  run.prove(refusal ? Infinity : (minorant?.constant ?? -Infinity));
}

function causeOfStop(stages: Stage[], { minorant }: Report): string {
  if (!minorant) return 'Nested Benders found no bound: the cost may fall for ever.';
  return stages.slice(1).some(hasIntegers)
    ? 'Nested Benders stopped short of the gap: its cuts are exact for later integers only if they follow from binaries alone.'
    : 'Nested Benders stopped short of the gap: within the tolerances, no cut moves any node further.';
}

/** Where nodes share their cuts, single paths find most of them at a fraction of the cost of a sweep. */
async function samplePaths(run: TreeRun, pool: CutPool, rules: Rules, random: Random): Promise<void> {
  const { stages } = run.problem.scenarioTree();
  const sweep = new Sweep(solversOf(run), pool, rules, run);
  const mostSolves = sum(stages.map(({ paths }) => paths)) / (2 * run.workers);
  const before = pool.added;
  for (let idle = 0; idle < idlePaths && sweep.solves < mostSolves; ) {
    await run.breathe();
    const known = pool.added;
    publishBound(run, sweep.descend(0, root, random));
    idle = pool.added > known ? 0 : idle + 1;
    run.checkpoint(() => ({ formatVersion: 1, cuts: pool.lists, rules }));
  }
  run.count('nodes', sweep.solves);
  run.count('cuts', pool.added - before);
}

/** Solves a stage's nodes here while they are too few for the workers, and otherwise sends their subtrees. */
async function sweepLevel(run: TreeRun, sweep: Sweep, level: Omit<Subtrees, 'cuts'>, pool: CutPool): Promise<Report[]> {
  const { stages } = run.problem.scenarioTree();
  const { stage, visits } = level;
  if (visits.length === 0) return [];
  if (visits.length < batchesPerWorker * run.workers && stage < stages.length - 1) {
    const trials: Trial[] = visits.map((visit) => sweep.open(stage, visit));
    const below = { ...level, stage: stage + 1, visits: trials.flatMap(({ children }) => children) };
    const reports = await sweepLevel(run, sweep, below, pool);
    return trials.map((trial) => sweep.close(trial, reports.splice(0, trial.children.length)).report);
  }
  const batches = splitEvenly(visits, batchesPerWorker * run.workers).map((part) => {
    const nodes = part.map(({ node }) => node);
    return { ...level, visits: part, cuts: pool.below(stages, stage, nodes) };
  });
  const results = await run.map(sweepSubtrees, batches);
  for (const { cuts, solves } of results) {
    pool.merge(cuts);
    run.count('nodes', solves);
  }
  return results.flatMap(({ reports }) => reports);
}
