import { type ModelBuilder, type Tags, terms } from '../../model/builder.ts';
import { range } from '../../support/arrays.ts';
import { type Arc, arriving, leaving } from './walks.ts';

/** A machine's state in a micro period, as in the GLSP of Fleischmann and Meyr (1997): a column for each setup. */
export type SetupState = number[];

export function addSetupState(builder: ModelBuilder, setups: readonly { product: number }[], tags: Tags): SetupState {
  const state = setups.map(({ product }) => builder.binary({ name: 'state', tags: { ...tags, product } }));
  builder.equal(terms(state), 1, tags);
  return state;
}

/** Fixed columns for the state before the first period, so that the first changeover is like any other. */
export function addOpeningState(builder: ModelBuilder, setups: number, opening: number, tags: Tags): SetupState {
  return range(setups).map((setup) => {
    const value = Number(setup === opening);
    return builder.continuous({ name: 'state', lower: value, upper: value, tags });
  });
}

export function setupIn(state: SetupState, values: Float64Array): number {
  return state.findIndex((column) => values[column] > 0.5);
}

export interface Linking {
  /**
   * `pairs` has a row for each changeover, which forces it up to 1 and no more than that. `flow` carries the one state
   * into the other, which is tighter and takes fewer rows.
   */
  link: 'pairs' | 'flow';
  /** Whether staying in a setup has a column too. In a flow it always has. */
  withStays?: boolean;
  /** By setup before, then setup after. */
  cost: readonly (readonly number[])[];
  tags: Tags;
}

/** The changeovers between two states. Whole states keep them whole. */
export function addChangeovers(
  builder: ModelBuilder,
  before: SetupState,
  after: SetupState,
  { link, withStays, cost, tags }: Linking,
): Arc[] {
  const arcs = range(after.length).flatMap((to) =>
    range(before.length)
      .filter((from) => from !== to || withStays || link === 'flow')
      .map((from) => ({ from, to, column: builder.continuous({ name: 'changeover', cost: cost[from][to], tags }) })),
  );
  if (link === 'pairs') {
    for (const { from, to, column } of arcs)
      builder.atLeast([[1, column], ...terms([before[from], after[to]], -1)], -1, tags);
  } else {
    for (const setup of after.keys()) {
      builder.equal([[-1, before[setup]], ...terms(leaving(arcs, setup))], 0, tags);
      builder.equal([[-1, after[setup]], ...terms(arriving(arcs, setup))], 0, tags);
    }
  }
  return arcs;
}
