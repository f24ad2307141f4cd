import {
  blocksByTag,
  type Decomposition,
  Knapsack,
  type Pricer,
  type PricingProblem,
} from '../../../methods/dantzig-wolfe/index.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { CuringModel, Load } from './model.ts';
import type { CuringData, CuringPlan } from './schema.ts';

/** A column is one autoclave's schedule with all its loads. The stock balances stay in the master. */
export function byAutoclave(data: CuringData, formulation: CuringModel): Decomposition<CuringPlan> {
  const { model, loads } = formulation;
  const blocks = blocksByTag(model, 'autoclave').map(({ rows }) => {
    const autoclave = model.rowTags.autoclave[rows[0]];
    const own = loads.filter((load) => load.autoclave === autoclave);
    return {
      rows,
      pricer: ({ columns }: { columns: readonly number[] }) =>
        schedulePricer(data, data.autoclaves[autoclave].length, own, columns),
    };
  });
  return { formulation, blocks };
}

/** A load at its best, by the block's variables. */
interface Filling {
  end: number;
  cost: number;
  entries: [variable: number, value: number][];
}

/** The two-level dynamic program of Hao et al. (2022): a knapsack for each load, then a shortest path through time. */
function schedulePricer({ periods }: CuringData, room: number, loads: Load[], columns: readonly number[]): Pricer {
  const variableOf = new Map(columns.map((column, variable) => [column, variable]));
  const own = loads.map(({ period, duration, start, contents }) => ({
    period,
    end: period + duration,
    start: variableOf.get(start) ?? 0,
    variables: contents.map(({ column }) => variableOf.get(column) ?? 0),
    knapsack: trayKnapsack(
      contents.map(({ length }) => length),
      room,
    ),
  }));
  const startingIn = groupBy(own, ({ period }) => period);

  function fill(
    { end, start, variables, knapsack }: (typeof own)[number],
    problem: PricingProblem,
  ): Filling | undefined {
    const [costs, lower, upper] = [problem.costs, problem.lower, problem.upper].map((all) =>
      Float64Array.from(variables, (variable) => all[variable]),
    );
    const priced = knapsack.price({ costs, lower, upper, charges: [], exact: true, wanted: 1 }, Infinity);
    const entries = variables.map((variable, place): [number, number] => [variable, priced?.points[0]?.[place] ?? 0]);
    return priced && { end, cost: problem.costs[start] + priced.bound, entries: [[start, 1], ...entries] };
  }

  return {
    price(problem) {
      const { lower, upper } = problem;
      const forced = own.filter(({ start, variables }) =>
        [start, ...variables].some((variable) => lower[variable] > 0),
      );
      const least = new Array<number>(periods + 1).fill(0);
      const chosen: (Filling | undefined)[] = [];
      for (let period = periods - 1; period >= 0; period--) {
        least[period] = forced.some((load) => load.period === period) ? Infinity : least[period + 1];
        for (const load of startingIn.get(period) ?? []) {
          if (
            upper[load.start] < 1 ||
            forced.some((other) => other !== load && other.period >= period && other.period < load.end)
          )
            continue;
          const filling = fill(load, problem);
          if (!filling) return undefined;
          if (filling.cost + least[load.end] < least[period])
            [least[period], chosen[period]] = [filling.cost + least[load.end], filling];
        }
      }
      if (least[0] === Infinity) return { points: [], bound: Infinity };
      const point = new Float64Array(columns.length);
      for (let period = 0; period < periods; period = chosen[period]?.end ?? period + 1) {
        for (const [variable, value] of chosen[period]?.entries ?? []) point[variable] = value;
      }
      return { points: [point], bound: least[0] };
    },
  };
}

/** Lengths with few decimals become whole numbers, which keeps the knapsack's table small and exact. */
function trayKnapsack(lengths: number[], room: number): Knapsack {
  const scale = [1, 10, 100, 1000].find((factor) =>
    lengths.every((length) => Math.abs(factor * length - Math.round(factor * length)) < tolerance.rounding),
  );
  if (!scale) return new Knapsack(Float64Array.from(lengths), room * (1 + tolerance.rounding));
  return new Knapsack(
    Float64Array.from(lengths, (length) => Math.round(scale * length)),
    Math.floor(scale * room + tolerance.whole),
  );
}
