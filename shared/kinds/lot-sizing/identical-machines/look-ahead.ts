import { z } from 'zod';
import type { Method, Run } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { raceVariants } from '../../../methods/windows/index.ts';
import { range, splitEvenly } from '../../../support/arrays.ts';
import { choose, InputError } from '../../../support/errors.ts';
import {
  type BlockAnswer,
  type BlockRequest,
  horizonVariants,
  shareOut,
  solveBlock,
  treeVariants,
  type Variant,
} from './blocks.ts';
import { isHorizon, pathTo } from './mill.ts';
import type { Settled } from './model.ts';
import type { MillProblem } from './problem.ts';
import { planOf } from './switches.ts';

const settings = z.object({
  variant: setting
    .text('rh1 or rh2 for a horizon, heu1 to heu4 for a tree; several, joined by commas, race')
    .optional(),
  windows: setting.count('into how many windows rh1 and rh2 cut the horizon').default(3),
});

/** The answers so far by request, so that a resumed run passes quickly through what it had done. */
type Answers = Record<string, BlockAnswer>;

export const lookAhead: Method<z.infer<typeof settings>, unknown, MillProblem> = {
  name: 'look-ahead',
  summary: "the papers' rolling horizons, or their fix-and-relax down a tree with sibling subtrees solved at once",
  exact: false,
  settings,
  tasks: [solveBlock, shareOut],
  async solve(run, { variant, windows }) {
    const { mill } = run.problem;
    const known = Object.fromEntries([...horizonVariants, ...treeVariants].map((name) => [name, name]));
    const variants =
      variant?.split(',').map((name) => choose('variant', name, known)) ??
      (isHorizon(mill) ? horizonVariants : treeVariants);
    if (!isHorizon(mill) && variants.some((name) => name.startsWith('rh')))
      throw new InputError('rh1 and rh2 take no tree; try heu1 to heu4');
    await raceVariants<Answers, MillProblem>(run, variants, async (own, place) => {
      const racer = new Racer(own, variants[place], run.workers / variants.length);
      const settled = variants[place].startsWith('rh')
        ? await racer.roll(windows)
        : (await racer.descend([0], {})).settled;
      const counts = settled && mill.nodes.map((_, node) => settled[node]);
      if (counts) run.offer(planOf(mill, counts));
    });
  },
};

class Racer {
  private readonly answers: Answers;

  constructor(
    private readonly run: Run<Answers, MillProblem>,
    private readonly variant: Variant,
    private readonly workers: number,
  ) {
    this.answers = run.resumed ?? {};
  }

  async roll(count: number): Promise<Settled | undefined> {
    const { run } = this;
    const windows = splitEvenly(range(run.problem.mill.periods), count);
    const totals =
      this.variant === 'rh2'
        ? await run.call(shareOut, () => ({ windows, seconds: this.secondsFor(windows.length + 1) }))
        : [];
    const settled: Settled = {};
    for (const [place, block] of windows.entries()) {
      const { counts } = await this.solve({ block, settled, totals: totals?.[place] }, windows.length - place);
      if (!counts) return undefined;
      Object.assign(settled, counts);
    }
    return settled;
  }

  /** Settles a block and all below it. Where a subtree has no plan, its block joins this one, which is solved again. */
  async descend(first: number[], above: Settled): Promise<{ settled?: Settled; deadEnd: number[] }> {
    const { mill } = this.run.problem;
    for (let block = first; ; this.run.count('backtracks')) {
      const { period } = mill.nodes[block[0]];
      const abreast = mill.nodes.filter((node) => node.period === period).length;
      const { counts } = await this.solve({ block, settled: above }, mill.periods - period, abreast);
      if (!counts) return { deadEnd: block };
      const known = { ...above, ...counts };
      const children = block.flatMap((node) => mill.nodes[node].children).filter((child) => !block.includes(child));
      const below = await Promise.all(
        children.map((child) =>
          this.descend(
            [child],
            Object.fromEntries(
              pathTo(mill, child)
                .slice(0, -1)
                .map((node) => [node, known[node]]),
            ),
          ),
        ),
      );
      const deadEnds = below.flatMap(({ deadEnd }) => deadEnd);
      if (deadEnds.length === 0)
        return { settled: Object.assign({ ...counts }, ...below.map(({ settled }) => settled)), deadEnd: [] };
      block = [...block, ...deadEnds];
    }
  }

  private async solve(
    part: Omit<BlockRequest, 'variant' | 'seconds'>,
    stepsLeft: number,
    abreast = 1,
  ): Promise<BlockAnswer> {
    const { run, answers, variant } = this;
    const key = JSON.stringify(part);
    for (let patience = 1; !answers[key]; patience *= 2) {
      const answer = await run.call(solveBlock, () => ({
        ...part,
        variant,
        seconds: patience * this.secondsFor(stepsLeft, abreast),
      }));
      run.count('rounds');
      if (answer.isUnguarded)
        run.note('No schedule meets the worst rates of all products at once, so dead ends are mended by backing up.');
      if (answer.counts || answer.status !== 'limit') answers[key] = answer;
    }
    // Unguarded, the root's subproblem is a relaxation.
    if (part.block[0] === 0 && answers[key].isUnguarded && answers[key].status === 'infeasible') run.prove(Infinity);
    run.checkpoint(() => answers);
    return answers[key];
  }

  private secondsFor(stepsLeft: number, abreast = 1): number {
    return (0.8 * this.run.budgetLeft() * Math.min(1, this.workers / abreast)) / stepsLeft;
  }
}
