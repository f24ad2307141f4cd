import type { Random } from '../../support/random.ts';
import type { RunStart, Schedule } from './run-starts.ts';

/** What the moves know of a plant. Setups on different machines match if they are for the same product. */
export interface Lines {
  periods: number;
  machines: readonly { setups: readonly { product: number }[] }[];
}

/** A machine's runs after a move. They may repeat a setup or be out of order; the walker sees to that. */
export interface Edit {
  machine: number;
  runs: RunStart[];
}

/** A move starts from a run drawn at random, and edits a copy of its machine's runs. */
interface Site extends Edit {
  plant: Lines;
  schedule: Schedule;
  index: number;
  random: Random;
  window?: readonly boolean[];
}

/** Returns the edit of a second machine if it makes one, and false if it does not apply. */
type Move = (site: Site) => Edit | boolean;

function anySetup({ plant, machine, random }: Site): number {
  return random.below(plant.machines[machine].setups.length);
}

/** The setup of the same product on another machine, or -1. */
function translate({ plant }: Site, setup: number, from: number, to: number): number {
  const { product } = plant.machines[from].setups[setup];
  return plant.machines[to].setups.findIndex((other) => other.product === product);
}

function endOf({ plant }: Site, runs: readonly RunStart[], index: number): number {
  return runs[index + 1]?.period ?? plant.periods - 1;
}

/** Puts setups at a random place among the runs of `period`. Sometimes the run that they interrupt goes on after them. */
function insertAt(site: Site, runs: RunStart[], period: number, setups: number[]): boolean {
  const { plant, random } = site;
  if (period < 0 || period >= plant.periods) return false;
  let first = 0;
  while (first < runs.length && runs[first].period < period) first++;
  let last = first;
  while (last < runs.length && runs[last].period === period) last++;
  const position = random.integer(first, last);
  const added = setups.map((setup) => ({ period, setup }));
  if (position > 0 && position === last && random.chance(0.4)) {
    const resumes = Math.min(period + random.below(2), endOf(site, runs, position - 1));
    added.push({ period: resumes, setup: runs[position - 1].setup });
  }
  runs.splice(position, 0, ...added);
  return true;
}

function nearby({ random, runs, index }: Site): number {
  return runs[index].period + random.below(3) - random.below(3);
}

function otherMachine(site: Site): Edit | undefined {
  const { plant, schedule, machine, runs, index, random } = site;
  const others = plant.machines
    .map((_, other) => other)
    .filter((other) => other !== machine && translate(site, runs[index].setup, machine, other) >= 0);
  if (others.length === 0) return undefined;
  const other = random.pick(others);
  return { machine: other, runs: [...schedule[other]] };
}

const insert: Move = (site) =>
  insertAt(site, site.runs, site.window ? nearby(site) : site.random.below(site.plant.periods), [anySetup(site)]);

const remove: Move = ({ runs, index, random }) => {
  const [{ period }] = runs.splice(index, random.chance(0.8) ? 1 : 2);
  // The time that is freed goes to the run before, or to the run after.
  if (index < runs.length && random.chance(0.5)) runs[index] = { period, setup: runs[index].setup };
  return true;
};

const replace: Move = (site) => {
  site.runs[site.index] = { period: site.runs[site.index].period, setup: anySetup(site) };
  return true;
};

const swap: Move = ({ runs, index, random }) => {
  const other = index + 1 + (random.chance(0.5) ? 0 : random.below(6));
  if (other >= runs.length) return false;
  [runs[index], runs[other]] = [
    { period: runs[index].period, setup: runs[other].setup },
    { period: runs[other].period, setup: runs[index].setup },
  ];
  return true;
};

/** Starts one or more consecutive runs a period earlier or later. */
const shift: Move = ({ runs, index, random }) => {
  const step = random.chance(0.5) ? 1 : -1;
  const count = random.chance(0.6) ? 1 : random.integer(2, 6);
  for (let moved = 0, at = index; moved < count && at >= 0 && at < runs.length; moved++, at += step) {
    runs[at] = { period: runs[at].period + step, setup: runs[at].setup };
  }
  // Runs that it would overtake are pushed along.
  for (let at = index + step; at >= 0 && at < runs.length; at += step) {
    if (step * (runs[at].period - runs[at - step].period) < 0)
      runs[at] = { period: runs[at - step].period, setup: runs[at].setup };
  }
  return true;
};

const relocate: Move = (site) => {
  const period = nearby(site);
  const taken = site.runs.splice(site.index, site.random.chance(0.7) ? 1 : site.random.integer(2, 3));
  return insertAt(
    site,
    site.runs,
    period,
    taken.map(({ setup }) => setup),
  );
};

/** Exchanges two neighbouring stretches of runs, or reverses one. Each run keeps its length in periods. */
const reorder: Move = (site) => {
  const { runs, index, random } = site;
  const count = Math.min(random.integer(2, 7), runs.length - index);
  if (count < 2) return false;
  const stretch = runs
    .slice(index, index + count)
    .map(({ period, setup }, offset) => ({ setup, length: endOf(site, runs, index + offset) - period }));
  const cut = random.integer(1, count - 1);
  let { period } = runs[index];
  (random.chance(0.25) ? stretch.reverse() : [...stretch.slice(cut), ...stretch.slice(0, cut)]).forEach(
    ({ setup, length }, offset) => {
      runs[index + offset] = { period, setup };
      period += length;
    },
  );
  return true;
};

/** Replaces a run by two of the same product, one earlier and one later. */
const split: Move = (site) => {
  const [{ period, setup }] = site.runs.splice(site.index, 1);
  const { random } = site;
  return (
    insertAt(site, site.runs, period - random.below(3), [setup]) &&
    insertAt(site, site.runs, period + random.integer(1, 3), [setup])
  );
};

/** Replaces a run and the next of the same product by one between them. */
const join: Move = (site) => {
  const { runs, index, random } = site;
  const { period, setup } = runs[index];
  const next = runs.findIndex((run, at) => at > index && run.setup === setup);
  if (next < 0) return false;
  const [later] = runs.splice(next, 1);
  runs.splice(index, 1);
  return insertAt(site, runs, random.integer(period, later.period), [setup]);
};

const transfer: Move = (site) => {
  const other = otherMachine(site);
  if (!other) return false;
  const setup = translate(site, site.runs[site.index].setup, site.machine, other.machine);
  return insertAt(site, other.runs, nearby(site), [setup]) && remove(site) && other;
};

/** Gives a run's product to a run on another machine at about the same time, and takes that run's product if it can. */
const trade: Move = (site) => {
  const { runs, index, machine } = site;
  const other = otherMachine(site);
  if (!other) return false;
  const period = nearby(site);
  const at = Math.max(0, other.runs.findLastIndex((run) => run.period <= period) - site.random.below(2));
  const received = translate(site, other.runs[at].setup, other.machine, machine);
  other.runs[at] = { period: other.runs[at].period, setup: translate(site, runs[index].setup, machine, other.machine) };
  runs[index] = { period: runs[index].period, setup: received >= 0 ? received : anySetup(site) };
  return other;
};

const repertoire: [Move, number][] = [
  [insert, 3],
  [remove, 2],
  [replace, 2],
  [swap, 2],
  [shift, 3],
  [relocate, 4],
  [reorder, 3],
  [split, 1],
  [join, 1],
  [transfer, 2],
  [trade, 2],
];
const deck = repertoire.flatMap(([move, copies]) => new Array<Move>(copies).fill(move));

/** The edits of a random move; none if it does not apply. `window` says, by period, where it may start from. */
export function drawMove(plant: Lines, schedule: Schedule, random: Random, window?: readonly boolean[]): Edit[] {
  // Busy machines have more to gain, so each is drawn in proportion to its runs.
  const machine = random.weighted(schedule.map(({ length }) => length + 2));
  const runs = [...schedule[machine]];
  let index = random.below(runs.length);
  for (let tries = runs.length; window && !window[runs[index].period] && tries > 0; tries--)
    index = random.below(runs.length);
  const outcome = random.pick(deck)({ plant, schedule, machine, runs, index, random, window });
  if (!outcome) return [];
  return outcome === true ? [{ machine, runs }] : [{ machine, runs }, outcome];
}
