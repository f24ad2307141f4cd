import { benders } from '../../../methods/benders/index.ts';
import { branchAndCut, fitsBranchAndCut } from '../../../methods/branch-and-cut/index.ts';
import { dantzigWolfe } from '../../../methods/dantzig-wolfe/index.ts';
import type { Method, Run } from '../../../methods/method.ts';
import { monolithic, tryInPlace } from '../../../methods/monolithic.ts';
import { portfolio, wholeOnTrial } from '../../../methods/portfolio/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../../../methods/windows/index.ts';
import { sum } from '../../../support/arrays.ts';
import { asLots } from './as-lots.ts';
import type { MipProblem } from './problem.ts';

type MipMethod = Method<unknown, unknown, MipProblem>;

/** Detected blocks that score less are not worth a worker. */
const leastScore = 0.3;

/** A second method on a larger model would take more memory than a laptop can spare. */
const mostColumnsTwice = 1_000_000;

/** Few integers over a large LP, which HiGHS would have to solve whole at every node. */
function suitsBenders(problem: MipProblem): boolean {
  const { integer } = problem.untaggedModel();
  const integers = sum(integer);
  if (problem.hasGivenBlocks && problem.structure().linkingVariables > 0) return true;
  return integers > 0 && integer.length >= 500 && integers <= 0.05 * integer.length;
}

function suitsDantzigWolfe(problem: MipProblem): boolean {
  if (suitsBenders(problem)) return false;
  const { blocks, score } = problem.structure();
  return problem.hasGivenBlocks ? blocks > 1 : score >= leastScore;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function reportStructure(run: Run<unknown, MipProblem>): void {
  const { blocks, linkingRows, linkingVariables, source, score: exactScore } = run.problem.structure();
  const score = Number(exactScore.toFixed(2));
  run.detail('structure', {
    detected: !run.problem.hasGivenBlocks,
    source,
    blocks,
    linkingRows,
    linkingVariables,
    score,
  });
  const links = `${counted(linkingRows, 'linking row')} and ${counted(linkingVariables, 'linking variable')}`;
  const origin = run.problem.hasGivenBlocks ? 'Given' : 'Detected';
  const how = run.problem.hasGivenBlocks ? '' : `; ${source}`;
  run.note(
    blocks === 0
      ? 'No blocks were found.'
      : `${origin} ${counted(blocks, 'block')} with ${links} (score ${score}${how}).`,
  );
}

function reportChoice(run: Run<unknown, MipProblem>): void {
  const lots = run.problem.lots()?.data;
  if (lots) {
    const size = `${counted(lots.products.length, 'item')} over ${counted(lots.periods, 'period')}`;
    run.note(`The model is lot sizing with ${size}, so the methods of capacitated-lots are used.`);
    return;
  }
  const isForBenders = suitsBenders(run.problem);
  if (run.problem.hasGivenBlocks || !isForBenders) reportStructure(run);
  if (isForBenders) run.note('Fixing a few variables leaves a much easier model, so Benders is tried.');
  else if (!suitsDantzigWolfe(run.problem)) run.note('Nothing is worth splitting, so the model is solved whole.');
}

function reporting(report: (run: Run<unknown, MipProblem>) => void, method: MipMethod): MipMethod {
  return {
    ...method,
    solve(run, settings) {
      report(run);
      return method.solve(run, settings);
    },
  };
}

/** Integers in one row per block, beside rows such as x ≤ y. A dynamic program prices these far quicker than HiGHS. */
function hasKnapsackBlocks(problem: MipProblem): boolean {
  const { integer, rows } = problem.untaggedModel();
  if (integer.includes(0) || !suitsDantzigWolfe(problem)) return false;
  const { blocks, blockOfRow } = problem.structure();
  const longRows = blockOfRow.filter((block, row) => block >= 0 && rows.starts[row + 1] - rows.starts[row] > 2);
  return longRows.length === blocks;
}

const isLots = (problem: MipProblem): boolean => problem.lots() !== undefined;
const fitsTree = (problem: MipProblem): boolean => fitsBranchAndCut(problem.untaggedModel());
const unlessLots =
  (suits: (problem: MipProblem) => boolean) =>
  (problem: MipProblem): boolean =>
    !isLots(problem) && suits(problem);

/** A solve of the whole model cannot pause, so it waits where it would only hold up a method that is made for the model. */
function startOfWholeModel(problem: MipProblem): number {
  // Only if the lot-sizing methods end short of a proof.
  if (isLots(problem)) return 1;
  if (!suitsBenders(problem)) return hasKnapsackBlocks(problem) ? (fitsTree(problem) ? 0.05 : 0.3) : 0;
  // On a very large model it would spend its time on the first LP.
  return problem.untaggedModel().cost.length >= 50_000 ? 0.8 : 0.02;
}

/** Pricing by HiGHS is slow to pay, and branch-and-cut ends most small models meanwhile. Given blocks speak for themselves. */
function pricesLater(problem: MipProblem): boolean {
  return suitsDantzigWolfe(problem) && fitsTree(problem) && !problem.hasGivenBlocks && !hasKnapsackBlocks(problem);
}

const pricesAtOnce = (problem: MipProblem): boolean => suitsDantzigWolfe(problem) && !pricesLater(problem);

const auto = portfolio<MipProblem>([
  { method: asLots, when: isLots },
  { method: dantzigWolfe, isOnTrial: true, when: unlessLots(pricesAtOnce) },
  { method: benders, isOnTrial: true, when: unlessLots(suitsBenders) },
  { method: branchAndCut, isOnTrial: true, from: startOfWholeModel, longestWait: 1.5, when: unlessLots(fitsTree) },
  { method: dantzigWolfe, isOnTrial: true, from: 0.1, longestWait: 2.5, when: unlessLots(pricesLater) },
  { method: wholeOnTrial, from: startOfWholeModel, when: unlessLots(fitsTree) },
  { method: monolithic, from: startOfWholeModel, when: (problem) => isLots(problem) || !fitsTree(problem) },
  {
    method: fixAndOptimize,
    from: 0.5,
    weight: 0.3,
    when: unlessLots((problem) => problem.untaggedModel().cost.length <= mostColumnsTwice),
  },
]);

/** HiGHS ends most models of so few entries before a worker has started. */
const [mostTinyEntries, tinySeconds] = [200, 0.25];

function tinyInPlace(method: MipMethod): MipMethod {
  return {
    ...method,
    async solve(run, settings) {
      if (!run.resumed && run.problem.untaggedModel().rows.values.length <= mostTinyEntries)
        await tryInPlace(run, tinySeconds);
      if (run.active()) await method.solve(run, settings);
    },
  };
}

export const methods: MipMethod[] = [
  reporting(reportChoice, tinyInPlace(auto)),
  monolithic,
  branchAndCut,
  reporting(reportStructure, dantzigWolfe),
  benders,
  relaxAndFix,
  rollingHorizon,
  fixAndOptimize,
];
