import { coarse, integralOnly } from '../../../methods/subproblem.ts';
import { difference, type ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import {
  type Arc,
  addExits,
  arriving,
  type Walk as Changeovers,
  forbidSubtours,
} from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';
import { type Machine, modelledMinimum, type Plant } from './plant.ts';

/** One machine in one period. Its changeovers form a walk from `entry` to the next period's entry. */
export interface Walk extends Changeovers {
  /** By setup: the arcs that lead into it. */
  arrivals: number[][];
  quantity: number[];
  /** Whether new runs take up all the period's lots. Absent where so many cannot fit. */
  isFull?: number;
}

/** A machine's walks, period by period. */
export function addLine(builder: ModelBuilder, plant: Plant, machineIndex: number): Walk[] {
  const machine = plant.machines[machineIndex];
  // Only the first state is declared binary: whole changeovers keep the later ones whole.
  let entry = machine.setups.map(({ product }) =>
    builder.binary({ name: 'entry', tags: { period: 0, machine: machineIndex, product } }),
  );
  builder.equal(terms(entry), 1, { period: 0, machine: machineIndex });
  return range(plant.periods).map((period) => {
    const tags = { period, machine: machineIndex };
    const walk = addWalk(builder, plant, machine, entry, tags);
    entry = addExits(builder, walk, tags, (setup) => ({ product: machine.setups[setup].product }));
    return walk;
  });
}

function addWalk(builder: ModelBuilder, plant: Plant, machine: Machine, entry: number[], tags: Tags): Walk {
  const { setups, changeoverHours, changeoverCost } = machine;
  const available = machine.hours[tags.period];
  const isFirst = tags.period === 0;
  const tagsOf = (setup: number): Tags => ({ ...tags, product: setups[setup].product });
  const minimumLots = setups.map(modelledMinimum);
  const leastHours = (from: number, to: number): number =>
    changeoverHours[from][to] + setups[to].hoursPerUnit * minimumLots[to];
  const pairs = setups.flatMap((_, from) =>
    range(setups.length)
      .filter((to) => to !== from)
      .map((to) => ({ from, to })),
  );
  const shortest = pairs.reduce((least, { from, to }) => Math.min(least, leastHours(from, to)), Infinity);
  // A machine's very first lot needs no changeover, but counts as a lot.
  const allowed = plant.lotsPerPeriod - Number(isFirst);
  const mostChangeovers =
    shortest > 0 ? Math.min(allowed, Math.floor(available / shortest + tolerance.rounding)) : allowed;
  const mostVisits = Math.ceil(mostChangeovers / 2);

  const arcs = pairs.map(({ from, to }) => {
    const upper = leastHours(from, to) > available + tolerance.rounding ? 0 : mostVisits;
    return {
      from,
      to,
      column: builder.integer({ name: 'changeover', cost: changeoverCost[from][to], upper, tags: tagsOf(to) }),
    };
  });
  const arrivals = setups.map((_, setup) => arriving(arcs, setup));
  const visited = setups.map((_, setup) => builder.binary({ name: 'setUp', tags: tagsOf(setup) }));
  const quantity = setups.map(({ unitCost }, setup) =>
    builder.continuous({ name: 'make', cost: unitCost, tags: tagsOf(setup) }),
  );
  const changing = (chosen: Arc[]): Term[] => chosen.map(({ from, to, column }) => [changeoverHours[from][to], column]);

  const making = setups.map(({ hoursPerUnit }, setup): Term => [hoursPerUnit, quantity[setup]]);
  builder.atMost([...making, ...changing(arcs)], available, { ...tags, ...coarse });
  minimumLots.forEach((minimumLot, setup) => {
    const starts = isFirst ? [entry[setup], ...arrivals[setup]] : arrivals[setup];
    builder.atLeast([[1, quantity[setup]], ...terms(starts, -minimumLot)], 0, tags);
    builder.atMost(
      [making[setup], ...changing(arcs.filter(({ to }) => to === setup)), [-available, visited[setup]]],
      0,
      tags,
    );
    builder.atMost([[1, visited[setup]], ...terms([entry[setup], ...arrivals[setup]], -1)], 0, tags);
    builder.atLeast(difference(visited[setup], entry[setup]), 0, tags);
    builder.atLeast([[mostVisits, visited[setup]], ...terms(arrivals[setup], -1)], 0, tags);
  });

  const isFull = !isFirst && mostChangeovers === allowed ? builder.binary({ name: 'isFull', tags }) : undefined;
  const changeovers = terms(arcs.map(({ column }) => column));
  if (isFull === undefined) builder.atMost(changeovers, mostChangeovers, tags);
  else {
    builder.atMost([...changeovers, [-1, isFull]], allowed - 1, tags);
    // With no lot left for it, the setup that carries over makes nothing unless it is taken up again.
    setups.forEach((_, setup) => {
      builder.atMost([making[setup], [available, isFull], ...terms(arrivals[setup], -available)], available, {
        ...tags,
        ...integralOnly,
      });
    });
  }
  const walk = { entry, arcs, arrivals, visited, quantity, isFull };
  if (setups.length > 2 && mostChangeovers > 1)
    forbidSubtours(builder, walk, Math.min(setups.length - 1, mostChangeovers), tags);
  return walk;
}
