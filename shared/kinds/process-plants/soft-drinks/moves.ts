import { afterOpening } from '../../../planning/runs/opening-runs.ts';
import { drawMove } from '../../../planning/runs/run-moves.ts';
import type { RunStart, Schedule } from '../../../planning/runs/run-starts.ts';
import type { Random } from '../../../support/random.ts';
import type { Plant } from './plant.ts';

/** A cell is one setup of one machine in one period. */
export interface Cells {
  /** By machine, period and setup. */
  at: number[][][];
  /** By cell: all the cells of its product, and those of its machine and period. */
  ofProduct: number[][];
  ofFilling: number[][];
}

export interface Position {
  /** Each machine's first run is its opening setup. */
  schedule: Schedule;
  /** By cell: the runs that start in it, or `closed` if the machine is never in that setup in that period. */
  starts: number[];
  /** By cell: tankfuls, at least one for each start. */
  lots: number[];
}

const closed = -1;

/** Writes a machine's `starts`. False if some product has a second run in a period, beyond a return to the first. */
export function countStarts(at: number[][], runs: readonly RunStart[], starts: number[]): boolean {
  let [next, visitsOnce] = [1, true];
  at.forEach((cells, period) => {
    const entry = runs[next - 1].setup;
    for (const cell of cells) starts[cell] = closed;
    starts[cells[entry]] = 0;
    for (; runs[next]?.period === period; next++) {
      const cell = cells[runs[next].setup];
      if (starts[cell] > 0 || (starts[cell] === 0 && runs[next + 1]?.period === period)) visitsOnce = false;
      starts[cell] = Math.max(0, starts[cell]) + 1;
    }
  });
  return visitsOnce;
}

/** A position one random move away, if the move applies. */
export function neighbour(plant: Plant, cells: Cells, from: Position, random: Random): Position | undefined {
  return random.chance(0.2) ? moveTankful(cells, from, random) : moveRuns(plant, cells, from, random);
}

/** Adds a refill, drops one, or does both within a product or within a machine's period. */
function moveTankful(cells: Cells, from: Position, random: Random): Position | undefined {
  const to = { ...from, lots: [...from.lots] };
  const cell = anyOpenCell(cells, from.schedule, random);
  if (random.chance(0.25)) return dropRefill(to, [cell], random) ? to : undefined;
  const donors = random.pick([[], cells.ofProduct[cell], cells.ofFilling[cell]]);
  if (donors.length > 0 && !dropRefill(to, donors, random)) return undefined;
  to.lots[cell]++;
  return to;
}

/** Of a random run, in any of the periods that it lasts into. */
function anyOpenCell({ at }: Cells, schedule: Schedule, random: Random): number {
  const machine = random.below(schedule.length);
  const runs = schedule[machine];
  const index = random.below(runs.length);
  const last = runs[index + 1]?.period ?? at[machine].length - 1;
  return at[machine][random.integer(runs[index].period, last)][runs[index].setup];
}

function dropRefill({ starts, lots }: Position, among: number[], random: Random): boolean {
  const refilled = among.filter((cell) => lots[cell] > Math.max(0, starts[cell]));
  if (refilled.length > 0) lots[random.pick(refilled)]--;
  return refilled.length > 0;
}

/** Moves runs, and lets the tankfuls follow them. */
function moveRuns(plant: Plant, cells: Cells, from: Position, random: Random): Position | undefined {
  const edits = drawMove(plant, from.schedule, random);
  if (edits.length === 0) return undefined;
  const to = { schedule: [...from.schedule], starts: [...from.starts], lots: [...from.lots] };
  for (const edit of edits) {
    const { openingSetup, visitsOnce } = plant.machines[edit.machine];
    const runs = afterOpening(openingSetup, edit.runs, plant.periods);
    // The models of such a machine hold no second visits, and they must be able to start from the search's plans.
    if (!runs || (!countStarts(cells.at[edit.machine], runs, to.starts) && visitsOnce)) return undefined;
    to.schedule[edit.machine] = runs;
  }
  const touched = new Set<number[]>();
  to.starts.forEach((starts, cell) => {
    if (starts === from.starts[cell]) return;
    // A run that goes takes its first tankful along, which as a refill might not fit in the hours.
    const gone = Math.max(0, from.starts[cell] - starts);
    to.lots[cell] = starts === closed ? 0 : Math.max(starts, to.lots[cell] - gone);
    touched.add(cells.ofProduct[cell]);
  });
  for (const ofProduct of touched) if (random.chance(0.7)) keepTankfuls(ofProduct, from, to, random);
  for (const { machine } of edits) {
    for (const filling of cells.at[machine])
      if (lotsIn(to, filling) > plant.lotsPerPeriod) dropRefill(to, filling, random);
  }
  return to;
}

export function lotsIn({ lots }: Position, cells: number[]): number {
  let total = 0;
  for (const cell of cells) total += lots[cell];
  return total;
}

/** Gives a product as many tankfuls as it had. Those of a run that has gone go to a new one, if there is one. */
function keepTankfuls(cells: number[], from: Position, to: Position, random: Random): void {
  const open = cells.filter((cell) => to.starts[cell] !== closed);
  const opened = open.filter((cell) => from.starts[cell] === closed);
  let missing = lotsIn(from, cells) - lotsIn(to, cells);
  if (missing > 0 && open.length > 0) to.lots[random.pick(opened.length > 0 ? opened : open)] += missing;
  while (missing < 0 && dropRefill(to, cells, random)) missing++;
  while (opened.length > 0 && random.chance(0.3) && dropRefill(to, cells, random)) to.lots[random.pick(opened)]++;
}
