import { integerColumns } from '../../model/model.ts';
import * as tolerance from '../../model/tolerances.ts';
import { now } from '../../support/time.ts';
import type { CostedPoint, Engine } from './engine.ts';
import { pointOf } from './rounds.ts';

/** Swaps grow with the square of this. */
const mostBinaries = 30;
const timeShare = 0.5;

/**
 * A first plan for a few binaries with integer recourse, where one round of MIPs can cost as much as hundreds of LP
 * rounds. From the centre rounded up it flips, then also swaps, binaries while the relaxed cost falls.
 */
export async function descendToPlan(engine: Engine): Promise<void> {
  const { run, master, centre } = engine;
  const { lower, upper } = master.model;
  const binaries = integerColumns(master.model);
  const isSuited = binaries.length <= mostBinaries && binaries.every((each) => lower[each] === 0 && upper[each] === 1);
  if (!centre || !isSuited) return;
  const deadline = now() + timeShare * run.budgetLeft();
  const freeBounds = [binaries.map(() => 0), binaries.map(() => 1)] as const;
  const tried = new Set<string>();

  /** The best choice that beats `toBeat`. The cuts so far rule some out without a round. */
  async function bestOf(choices: number[][], toBeat: number): Promise<CostedPoint | undefined> {
    let best: CostedPoint | undefined;
    for (const choice of choices) {
      if (now() > deadline || !run.active() || tried.has(choice.join())) continue;
      tried.add(choice.join());
      master.setBounds(binaries, choice, choice);
      const { values, bound } = await engine.solveMaster();
      master.setBounds(binaries, ...freeBounds);
      if (!values || bound >= (best?.cost ?? toBeat)) continue;
      const point = pointOf(master.model, values);
      const { cost } = await engine.startRound(point).finished;
      if (cost < (best?.cost ?? toBeat)) best = { point, cost };
    }
    return best;
  }

  const start = await bestOf([binaries.map((column) => Number(centre.point[column] > tolerance.used))], Infinity);
  if (!start) return;
  const path = [start];
  async function descend(neighbours: (choice: number[]) => number[][]): Promise<void> {
    for (;;) {
      const { point, cost } = path[0];
      const better = await bestOf(neighbours(binaries.map((column) => point[column])), cost);
      if (!better) return;
      path.unshift(better);
    }
  }

  await descend(flips);
  // The best points tend to be tight, and their MIPs may outlast the job. The one before is a quick plan to fall back on.
  if (path.length > 1 && run.active()) await engine.solveIntegers(path[1].point, path[1].cost);
  await descend((choice) => [...flips(choice), ...swaps(choice)]);
  if (run.active()) await engine.solveIntegers(path[0].point, path[0].cost);
}

function flips(choice: number[]): number[][] {
  return choice.map((value, place) => choice.with(place, 1 - value));
}

function swaps(choice: number[]): number[][] {
  const placesOf = (wanted: number): number[] => [...choice.keys()].filter((place) => choice[place] === wanted);
  return placesOf(1).flatMap((off) => placesOf(0).map((on) => choice.with(off, 0).with(on, 1)));
}
