import * as tolerance from '../../../model/tolerances.ts';
import { stretchesOf } from '../../../planning/runs/runs.ts';
import { range, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { FoundryData, FoundryPlan } from './schema.ts';

export interface Foundry {
  periods: number;
  machines: number;
  mostChanges: number;
  minimumRun: number;
  names: string[];
  /** By mould, the machine-periods that it needs: none, or a minimum run at least. */
  needs: number[];
}

/** By machine and period, its mould or `empty`. */
export type Layout = number[][];
export const empty = -1;

export function foundryOf({ periods, machines, mostChanges = Infinity, minimumRun, moulds }: FoundryData): Foundry {
  const needs = moulds.map(({ demand, output }) =>
    demand > 0 ? Math.max(minimumRun, Math.ceil(demand / output - tolerance.rounding)) : 0,
  );
  return { periods, machines, mostChanges, minimumRun, names: moulds.map(({ mould }) => mould), needs };
}

/** Without the paper's two extensions, so that its theorems hold. */
export function isBasic({ mostChanges, minimumRun }: Foundry): boolean {
  return mostChanges === Infinity && minimumRun === 1;
}

export function planOf({ names }: Foundry, layout: Layout): FoundryPlan {
  const runs = layout.flatMap((moulds, machine) =>
    stretchesOf(moulds).flatMap(({ content, start, end }) =>
      content === empty ? [] : [{ machine: machine + 1, mould: names[content], first: start + 1, last: end }],
    ),
  );
  return { runs };
}

export function layoutOf({ machines, periods, names }: Foundry, { runs }: FoundryPlan): Layout {
  const layout = range(machines).map(() => new Array<number>(periods).fill(empty));
  const positionOf = indexBy(
    names.map((name) => ({ name })),
    'name',
  );
  for (const { machine, mould, first, last } of runs) layout[machine - 1].fill(positionOf(mould), first - 1, last);
  return layout;
}

/** Lets runs go on through the idle periods beside them, which adds no change. */
export function filled(layout: Layout): Layout {
  return layout.map((moulds) => {
    let latest = moulds.find((mould) => mould !== empty) ?? 0;
    return moulds.map((mould) => {
      if (mould !== empty) latest = mould;
      return latest;
    });
  });
}

/** By mould and period, the machines that hold it. */
export function countsOf({ needs, periods }: Foundry, layout: Layout): number[][] {
  const counts = zeros(needs.length, periods);
  for (const moulds of layout)
    for (const [period, mould] of moulds.entries()) if (mould !== empty) counts[mould][period]++;
  return counts;
}

/** Algorithms 1 and 3 of Güngör et al.: teardowns come before setups, and the oldest mould of a type goes first. */
export function disaggregate({ machines, periods }: Foundry, counts: number[][]): Layout {
  const layout = range(machines).map(() => new Array<number>(periods).fill(empty));
  const free = range(machines).reverse();
  const holders = counts.map((): number[] => []);
  for (const period of range(periods)) {
    for (const [mould, held] of holders.entries()) free.push(...held.splice(0, held.length - counts[mould][period]));
    for (const [mould, held] of holders.entries()) {
      held.push(...free.splice(free.length - (counts[mould][period] - held.length)).reverse());
      for (const machine of held) layout[machine][period] = mould;
    }
  }
  return layout;
}
