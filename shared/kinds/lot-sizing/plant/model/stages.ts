import { difference, type ModelBuilder, type Tags, type Term, terms } from '../../../../model/builder.ts';
import {
  addArcs,
  addExits,
  arriving,
  eulerTrail,
  forbidSubtours,
  type Walk,
} from '../../../../planning/sequences/walks.ts';
import { range } from '../../../../support/arrays.ts';
import type { Changeover } from '../changeovers.ts';
import type { Machine } from '../plant.ts';

/** The setups of one machine in one period. A trail is the setup that it starts in, then each that it changes to. */
export interface Stage extends Walk {
  exit: number[];
  /** By setup: the columns that count its new runs. */
  arrivals: number[][];
  changeoverHours: Term[];
  trailIn(values: Float64Array, first: number): number[];
  write(trail: number[], values: Float64Array): void;
}

export interface Place {
  entry: number[];
  /** With overtime. */
  hours: number;
  tags: Tags;
}

type StageMaker = (builder: ModelBuilder, place: Place) => Stage;

/** By setup, one of the changeovers to it. */
const changeoversInto = ({ changeovers }: Machine): Changeover[] =>
  changeovers.map((_, setup) => changeovers[(setup + 1) % changeovers.length][setup]);

export function dependsOnOrder(machine: Machine): boolean {
  const into = changeoversInto(machine);
  return machine.changeovers.some((row, from) =>
    row.some(({ hours, cost }, to) => from !== to && (hours !== into[to].hours || cost !== into[to].cost)),
  );
}

/** The smallest exact model that the machine's changeovers allow. */
export function stageMaker(machine: Machine): StageMaker {
  const into = changeoversInto(machine);
  if (!dependsOnOrder(machine)) return (builder, place) => unorderedStage(builder, machine, into, place);
  const isShortcut = shortcuts(machine.changeovers);
  return (builder, place) => orderedStage(builder, machine, isShortcut, place);
}

/** By setup: whether going through it can beat a direct changeover. Only then is a second visit in a period of use. */
function shortcuts(changeovers: Changeover[][]): boolean[] {
  return changeovers.map((onward, via) =>
    changeovers.some((row) =>
      row.some(
        ({ hours, cost }, to) => row[via].hours + onward[to].hours < hours || row[via].cost + onward[to].cost < cost,
      ),
    ),
  );
}

function addVisits(builder: ModelBuilder, { rates }: Machine, { entry, tags }: Place, arrivals: number[][]): number[] {
  return rates.map(({ product, setup }) => {
    const own = { ...tags, product };
    const visited = builder.binary({ name: 'setUp', tags: own });
    builder.atLeast([...terms([entry[setup], ...arrivals[setup]]), [-1, visited]], 0, own);
    builder.atMost(difference(entry[setup], visited), 0, own);
    return visited;
  });
}

/** Up to here, a row for each set of setups makes a model that is both smaller and tighter than flows do. */
const mostListedSetups = 4;

function listSubtours(builder: ModelBuilder, { entry, arcs, visited }: Walk, tags: Tags): void {
  for (const mask of range(2 ** entry.length)) {
    const inside = range(entry.length).filter((setup) => (mask >> setup) & 1);
    const entering = arcs.filter(({ from, to }) => inside.includes(to) && !inside.includes(from));
    const waysIn = terms([...inside.map((setup) => entry[setup]), ...entering.map(({ column }) => column)]);
    if (inside.length > 1) for (const setup of inside) builder.atLeast([...waysIn, [-1, visited[setup]]], 0, tags);
  }
}

function orderedStage(builder: ModelBuilder, machine: Machine, isShortcut: boolean[], place: Place): Stage {
  const { rates, changeovers } = machine;
  const { entry, hours, tags } = place;
  // Between two runs that are needed, no setup is passed twice.
  const mostVisits = isShortcut.map((is) => (is ? rates.length : 1));
  const arcs = addArcs(rates.length, (from, to) =>
    from === to || changeovers[from][to].hours > hours
      ? undefined
      : builder.integer({
          name: 'changeover',
          cost: changeovers[from][to].cost,
          upper: mostVisits[to],
          tags: { ...tags, after: rates[from].product, product: rates[to].product },
        }),
  );
  const arrivals = rates.map(({ setup }) => arriving(arcs, setup));
  const walk = { entry, arcs, visited: addVisits(builder, machine, place, arrivals) };
  for (const { setup, product } of rates)
    builder.atMost([...terms(arrivals[setup]), [-mostVisits[setup], walk.visited[setup]]], 0, { ...tags, product });
  if (rates.length <= mostListedSetups) listSubtours(builder, walk, tags);
  else forbidSubtours(builder, walk, rates.length - 1, tags);
  return {
    ...walk,
    arrivals,
    exit: addExits(builder, walk, tags, (setup) => ({ product: rates[setup].product })),
    changeoverHours: arcs.map(({ from, to, column }) => [changeovers[from][to].hours, column]),
    trailIn: (values, first) => eulerTrail(walk, first, values),
    write(trail, values) {
      const needed = trail.filter(
        (setup, step) => step === 0 || isShortcut[setup] || trail.lastIndexOf(setup) === step,
      );
      needed.forEach((to, step) => {
        const arc = arcs.find((each) => each.to === to && each.from === needed[step - 1]);
        if (arc) values[arc.column]++;
        values[walk.visited[to]] = 1;
      });
    },
  };
}

/** Where a changeover depends on the new product alone, only the period's last setup has to be chosen. */
function unorderedStage(builder: ModelBuilder, machine: Machine, into: Changeover[], place: Place): Stage {
  const { entry, tags } = place;
  const setups = range(entry.length);
  const tagsOf = machine.rates.map(({ product }) => ({ ...tags, product }));
  const starts = setups.map((setup) =>
    builder.binary({ name: 'changeover', cost: into[setup].cost, tags: tagsOf[setup] }),
  );
  const arrivals = starts.map((start) => [start]);
  const visited = addVisits(builder, machine, place, arrivals);
  const exit = setups.map((setup) => builder.binary({ name: 'exit', tags: tagsOf[setup] }));
  const stays = setups.map((setup) => builder.continuous({ name: 'stays', upper: 1, tags: tagsOf[setup] }));
  const unchanged = builder.continuous({ name: 'unchanged', upper: 1, tags });
  const isInUse = builder.continuous({ name: 'inUse', upper: 1, tags });
  builder.equal([...terms(stays), [-1, unchanged]], 0, tags);
  for (const states of [entry, exit]) builder.equal([...terms(states), [-1, isInUse]], 0, tags);
  for (const setup of setups) {
    const own = tagsOf[setup];
    builder.atMost(difference(starts[setup], visited[setup]), 0, own);
    builder.atMost(difference(exit[setup], visited[setup]), 0, own);
    builder.atMost(difference(stays[setup], entry[setup]), 0, own);
    builder.atMost([[1, exit[setup]], ...terms([starts[setup], stays[setup]], -1)], 0, own);
    // A machine without a first setup stays idle.
    builder.atMost([...terms([starts[setup], unchanged]), [-1, isInUse]], 0, own);
  }
  return {
    entry,
    arcs: [],
    visited,
    exit,
    arrivals,
    changeoverHours: setups.map((setup) => [into[setup].hours, starts[setup]]),
    trailIn: (values, first) => [
      first,
      ...setups
        .filter((setup) => values[starts[setup]] > 0.5)
        .sort((one, other) => values[exit[one]] - values[exit[other]]),
    ],
    write(trail, values) {
      for (const setup of trail) values[visited[setup]] = 1;
      for (const setup of trail.slice(1)) values[starts[setup]] = 1;
      values[exit[trail[trail.length - 1]]] = 1;
    },
  };
}
