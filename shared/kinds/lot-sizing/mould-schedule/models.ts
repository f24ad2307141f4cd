import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Tags, type Term, terms } from '../../../model/builder.ts';
import { range } from '../../../support/arrays.ts';
import { countsOf, disaggregate, type Foundry, filled, isBasic, layoutOf, planOf } from './foundry.ts';
import type { FoundryPlan } from './schema.ts';

/** The three alternatives of the paper's Theorem 4, each of which some optimal plan keeps. */
export const unitBounds = ['none', 'setups', 'teardowns', 'ends'] as const;

interface TrackRules {
  least: number;
  most: number;
  /** No machine idles, so each setup stands for a teardown too. The objective then moves in steps of 2. */
  isFull?: boolean;
  unitBound?: (typeof unitBounds)[number];
}

/** A mould's columns by period, on one machine or on all. Period 0 has no changes. */
interface Track {
  held: number[];
  setups: number[];
  teardowns: number[];
}

function addTrack(
  builder: ModelBuilder,
  { periods, minimumRun }: Foundry,
  own: Tags,
  { least, most, isFull, unitBound }: TrackRules,
): Track {
  const track: Track = { held: [], setups: [], teardowns: [] };
  for (const period of range(periods)) {
    const tags = { ...own, period };
    const held = builder.integer({ name: 'mounted', lower: least, upper: most, tags });
    track.held.push(held);
    if (period === 0) continue;
    const isAtEnd = unitBound === 'ends' && (period === 1 || period === periods - 1);
    const limit = (name: string): number => (isAtEnd || unitBound === name ? 1 : most);
    const upper = period > periods - minimumRun ? 0 : limit('setups');
    track.setups[period] = isFull
      ? builder.integer({ name: 'setups', cost: 2, upper, tags })
      : builder.continuous({ name: 'setups', cost: 1, upper, tags });
    track.teardowns[period] = builder.continuous({
      name: 'teardowns',
      cost: isFull ? 0 : 1,
      upper: limit('teardowns'),
      tags,
    });
    builder.equal(
      [...terms([held, track.teardowns[period]]), ...terms([track.held[period - 1], track.setups[period]], -1)],
      0,
      tags,
    );
    // The paper's (6), as a difference: whatever was mounted within a minimum run is still there.
    const recent = range(Math.min(minimumRun, period + 1)).map((age) => track.setups[period - age] ?? track.held[0]);
    if (minimumRun > 1) builder.atMost([...terms(recent), [-1, held]], 0, tags);
  }
  return track;
}

function limitChanges(builder: ModelBuilder, { periods, mostChanges }: Foundry, tracks: Track[]): void {
  for (let period = 1; period < periods && mostChanges < Infinity; period++) {
    builder.atMost(terms(tracks.flatMap(({ setups, teardowns }) => [setups[period], teardowns[period]])), mostChanges, {
      period,
    });
  }
}

/** F2: how many machines hold each mould. `isTight` adds those of the paper's optimality conditions that hold here. */
export function countModel(
  foundry: Foundry,
  { isTight = false, unitBound = 'none' as TrackRules['unitBound'] },
): Formulation<FoundryPlan> {
  const { periods, machines, needs } = foundry;
  const builder = new ModelBuilder();
  const isFull = isTight && foundry.mostChanges === Infinity;
  const tracks = needs.map((need, mould) => {
    const least = isTight && isBasic(foundry) ? Math.min(machines, Math.floor(need / periods)) : 0;
    const track = addTrack(
      builder,
      foundry,
      { mould },
      { least, most: machines, isFull, unitBound: isBasic(foundry) ? unitBound : 'none' },
    );
    builder.atLeast(terms(track.held), need, { mould });
    return track;
  });
  for (const period of range(periods)) {
    builder.between(isFull ? machines : -Infinity, terms(tracks.map(({ held }) => held[period])), machines, { period });
  }
  limitChanges(builder, foundry, tracks);
  const model = builder.build();
  return {
    model,
    decode: (values) =>
      planOf(
        foundry,
        disaggregate(
          foundry,
          tracks.map(({ held }) => held.map((column) => Math.round(values[column]))),
        ),
      ),
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      const layout = layoutOf(foundry, plan);
      countsOf(foundry, isFull ? filled(layout) : layout).forEach((counts, mould) => {
        for (const [period, count] of counts.entries()) {
          values[tracks[mould].held[period]] = count;
          if (period > 0) values[tracks[mould].setups[period]] = Math.max(0, count - counts[period - 1]);
        }
      });
      return values;
    },
  };
}

/** F1: a binary for each machine, mould and period. `isOrdered` sorts the machines by their first moulds. */
export function machineModel(foundry: Foundry, { isOrdered = false }): Formulation<FoundryPlan> {
  const { periods, machines, needs } = foundry;
  const builder = new ModelBuilder();
  const tracks = range(machines).map((machine) =>
    needs.map((_, mould) => addTrack(builder, foundry, { mould, machine }, { least: 0, most: 1 })),
  );
  for (const [mould, need] of needs.entries())
    builder.atLeast(terms(tracks.flatMap((own) => own[mould].held)), need, { mould });
  const rankOf = (machine: number, sign: number): Term[] =>
    tracks[machine].map(({ held }, mould) => [sign * (needs.length - mould), held[0]]);
  tracks.forEach((own, machine) => {
    for (const period of range(periods))
      builder.atMost(terms(own.map(({ held }) => held[period])), 1, { machine, period });
    // The paper's (3) sorts them in every period, which can cut off every optimum.
    if (isOrdered && machine > 0)
      builder.atLeast([...rankOf(machine - 1, 1), ...rankOf(machine, -1)], 0, { period: 0 });
  });
  limitChanges(builder, foundry, tracks.flat());
  const model = builder.build();
  return {
    model,
    decode: (values) =>
      planOf(
        foundry,
        tracks.map((own) => range(periods).map((period) => own.findIndex(({ held }) => values[held[period]] > 0.5))),
      ),
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      const placeOf = ([first]: number[]): number => (first < 0 ? needs.length : first);
      const layout = layoutOf(foundry, plan).sort((one, other) => placeOf(one) - placeOf(other));
      layout.forEach((moulds, machine) => {
        for (const [period, mould] of moulds.entries()) if (mould >= 0) values[tracks[machine][mould].held[period]] = 1;
      });
      return values;
    },
  };
}
