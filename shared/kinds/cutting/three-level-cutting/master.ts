import { type BlockDefinition, type BlockPoint, solveMasterLp } from '../../../methods/dantzig-wolfe/index.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { range } from '../../../support/arrays.ts';
import { cargoPricer } from './cargo-pricer.ts';
import { addLevels, type Usage } from './levels.ts';
import { addPatterns } from './model.ts';
import { distinct, homogeneous, type Pattern, usesOf } from './patterns.ts';
import { inOnePeriod, type Plant } from './plant.ts';

/** Column generation tails off below this. */
const patternGap = 1e-5;

/** A restricted model: its patterns, and the setups that are fixed, by key. */
export interface Restriction {
  patterns: Pattern[];
  fixed: [key: string, value: number][];
}

export interface Generated {
  /** Proven for the restriction with any further patterns; Infinity if it has no solution. */
  bound: number;
  /** The new patterns that the LP's optimum uses. If it was not reached, all of them. */
  used: Pattern[];
  isSolved: boolean;
  /** By period. */
  worth: Worth[];
}

/** What the duals make a part worth, and a place on a truck. */
export interface Worth {
  parts: number[];
  places: number[];
}

/**
 * Column generation for the LP of a restriction. Each holder and period is a knapsack block with a copy for every use
 * that an optimal plan may make. So a negative reduced cost counts that many times in the bound, which (33) of Melega
 * et al. leaves out.
 */
export function generatePatterns(
  plant: Plant,
  { patterns, fixed }: Restriction,
  { seeds, ...limits }: { seeds: Pattern[]; seconds: number; gap: number },
): Generated {
  const builder = new ModelBuilder();
  const blocks = plant.holders.flatMap((_, holder) =>
    range(plant.periods).flatMap((period) => addBlock(builder, plant, holder, period) ?? []),
  );
  const known = addPatterns(builder, plant, patterns);
  const levels = addLevels(builder, plant, [...blocks.map(({ usage }) => usage), ...known.usages]);
  const model = builder.build();
  const values = new Map(fixed);
  for (const { key, column } of [...known.setups, ...levels.setups]) {
    model.lower[column] = values.get(key) ?? 0;
    model.upper[column] = values.get(key) ?? 1;
  }

  const start = blocks.flatMap(({ usage: { holder, period } }, block) =>
    seeds.flatMap((seed) =>
      seed.holder === holder && seed.period === period ? { block, point: [1, ...seed.counts] } : [],
    ),
  );
  const definitions = blocks.map(({ definition }) => definition);
  const { bound, used, all, duals } = solveMasterLp({ model, blocks: definitions, start }, limits);
  const patternsOf = (points: BlockPoint[]): Pattern[] =>
    distinct(
      points.flatMap(({ block, point: [, ...counts] }) => {
        const { holder, period } = blocks[block].usage;
        return counts.some((count) => count > 0) ? { holder, period, counts } : [];
      }),
    );
  return {
    bound,
    used: patternsOf(used ?? all),
    isSolved: used !== undefined,
    worth: range(plant.periods).map((period) => ({
      parts: levels.partStock.map(({ rows }) => duals[rows[period]]),
      places: levels.placeRows.map((rows) => duals[rows[period]] ?? 0),
    })),
  };
}

/**
 * The LP of the plant in one period. It takes moments, and its patterns and duals are close to every period's. Its
 * bound holds for the plant, since merging a plan's periods adds no setup, hour or stock.
 */
export function overallPatterns(plant: Plant): Generated {
  const whole = inOnePeriod(plant);
  return generatePatterns(
    whole,
    { patterns: [], fixed: [] },
    { seeds: homogeneous(whole), seconds: 1.5, gap: patternGap },
  );
}

/**
 * One object or truck, used or not, and its items. In the LP each cut pays an equal share of its pattern's setup. The
 * share is that of the longest run of any pattern, so that it is the same for all and the knapsack prices it exactly.
 */
function addBlock(
  builder: ModelBuilder,
  plant: Plant,
  position: number,
  period: number,
): { usage: Usage; definition: BlockDefinition } | undefined {
  const holder = plant.holders[position];
  const { isVehicle, row, fits, limits } = holder;
  const { each, together } = usesOf(plant, position, period);
  if (together === 0) return undefined;
  const cost = isVehicle
    ? plant.vehicles[row].tripCost
    : plant.rates.objects[row][period].cutCost + plant.rates.objects[row][period].patternCost / each;
  const isUsed = builder.binary({ cost });
  const counts = fits.map((upper) => builder.integer({ upper }));
  const rows = limits.map(({ sizes, room }) =>
    builder.atMost([...counts.map((count, item): Term => [sizes[item], count]), [-room, isUsed]], 0),
  );
  return {
    usage: {
      holder: position,
      period,
      uses: terms([isUsed]),
      setups: isVehicle ? [] : terms([isUsed], 1 / each),
      yields: counts.map((count) => terms([count])),
    },
    definition: { rows, copies: together, pricer: isVehicle ? () => cargoPricer(holder) : undefined },
  };
}
