import type { BlockView, Decomposition, Pricer, Use } from '../../../methods/dantzig-wolfe/index.ts';
import { ModelBuilder } from '../../../model/builder.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { addFrame, addKnife, cuttingPlaces, lotsAt, type Shift } from './frame.ts';
import { type Cut, howManyFit, type Lot, type Mill, planOf } from './mill.ts';
import type { MillPlan } from './schema.ts';
import { setupKnapsack } from './setup-knapsack.ts';

/** POM, MDM and PDM of Leao et al. (2017). All price patterns; the last two also price schedules of lots. */
export const splits = ['pattern', 'machine', 'period'] as const;
export type Split = (typeof splits)[number];

/** All the lots of one machine, or of one period: its `owner`. */
export interface Schedule {
  owner: number;
  lots: Lot[];
}

/** What a master chooses from, with the values of an LP. */
export interface Columns {
  cuts: Cut[];
  schedules: Schedule[];
}

export type MillDecomposition = Decomposition<MillPlan> & { columnsOf(uses: Use[]): Columns };

export function decompose(mill: Mill, split: Split): MillDecomposition {
  const builder = new ModelBuilder();
  const places = cuttingPlaces(mill);
  const knives = places.map(({ jumbo, period }) => addKnife(builder, mill, jumbo, period));
  const { shifts, lots } = addFrame(builder, mill, knives);
  const working = shifts.filter((shift) => shift.lots.length > 0);
  const groups = split === 'pattern' ? [] : [...groupBy(working, (shift) => shift[split])];

  function columnsOf(uses: Use[]): Columns {
    const columns: Columns = { cuts: [], schedules: [] };
    for (const { block, values, times } of uses) {
      const taken = new Map(Array.from(values.indices, (column, entry) => [column, Math.round(values.values[entry])]));
      if (block < knives.length) {
        const { jumbo, period, isCut, counts } = knives[block];
        if (taken.get(isCut))
          columns.cuts.push({ jumbo, period, counts: counts.map((count) => taken.get(count) ?? 0), times });
      } else {
        const [owner, own] = groups[block - knives.length];
        const all = own.flatMap((shift) => shift.lots);
        const made = all.map(({ jumbo, period, made }) => ({ jumbo, period, count: taken.get(made) ?? 0 }));
        columns.schedules.push({ owner, lots: made.filter(({ count }) => count > 0) });
      }
    }
    return columns;
  }

  /** In every block: doing nothing, and cutting a single product. */
  function start(): Use[] {
    const useOf = (block: number, indices: number[], values: number[]): Use => {
      return { block, values: { indices: Int32Array.from(indices), values: Float64Array.from(values) }, times: 0 };
    };
    const singles = knives.flatMap(({ jumbo, isCut, counts }, block) => {
      const { products, width } = mill.jumbos[jumbo];
      return products.map((product, place) =>
        useOf(block, [isCut, counts[place]], [1, howManyFit(mill.products[product].width, width)]),
      );
    });
    return [...[...knives, ...groups].map((_, block) => useOf(block, [], [])), ...singles];
  }

  return {
    model: builder.build(),
    blocks: [
      ...knives.map(({ row }, block) => ({ rows: [row], copies: places[block].most })),
      ...groups.map(([, own]) => ({
        rows: own.flatMap(({ rows }) => rows),
        pricer: (block: BlockView) => schedulePricer(mill, own, block),
      })),
    ],
    start,
    columnsOf,
    decode: (uses, values) => planOf(mill, { lots: lotsAt(lots, values.map(Math.round)), cuts: columnsOf(uses).cuts }),
  };
}

/** Subproblem 2, which falls apart into a knapsack with setups for each shift. */
function schedulePricer(mill: Mill, shifts: Shift[], { columns }: BlockView): Pricer {
  const variableOf = new Map(columns.map((column, variable) => [column, variable]));
  return {
    price({ costs, lower, upper }) {
      // Branching that forces a lot or a setup is left to HiGHS.
      if (lower.some((least) => least > 0)) return undefined;
      const point = new Float64Array(columns.length);
      const profits: number[] = [];
      for (const { machine, period, lots } of shifts) {
        const families = lots.map((lot) => {
          const [made, isSetUp] = [lot.made, lot.isSetUp].map((column) => variableOf.get(column) ?? 0);
          const { hours: weight, setupHours: setupWeight } = mill.jumbos[lot.jumbo];
          const most = upper[isSetUp] * upper[made];
          return { made, isSetUp, profit: -costs[made], weight, setupCost: costs[isSetUp], setupWeight, most };
        });
        const best = setupKnapsack(families, mill.hours[machine][period]);
        if (!best) return undefined;
        profits.push(best.profit);
        families.forEach(({ made, isSetUp }, family) => {
          point[made] = best.counts[family];
          point[isSetUp] = Math.min(1, best.counts[family]);
        });
      }
      return { points: [point], bound: -sum(profits) };
    },
  };
}
