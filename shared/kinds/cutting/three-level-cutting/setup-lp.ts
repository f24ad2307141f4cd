import { ModelBuilder } from '../../../model/builder.ts';
import { termsOf } from '../../../model/extend.ts';
import { type Model, relaxed, tagOf, untagged } from '../../../model/model.ts';
import { submodel } from '../../../model/submodel.ts';
import { mean, range } from '../../../support/arrays.ts';
import { addLevels, type Levels, type Setup } from './levels.ts';
import { addPatterns, type Frequency } from './model.ts';
import type { Pattern } from './patterns.ts';
import type { Plant } from './plant.ts';

/** In setups, the price of overtime for a hundredth of a period. It lets a walk start from an overloaded plan. */
const overtimePrice = 1e3;
/** In cuts, what making a pattern's frequency whole is expected to cost. */
const roundingLoss = 0.25;

type Bounds = [column: number, lower: number, upper: number];

export interface SetupLp {
  model: Model;
  levels: Levels;
  setups: Setup[];
  frequencies: Frequency[];
  /** The columns of the quantities that need a setup. */
  quantitiesOf(setup: Setup): number[];
  boundsOf(setup: Setup, isOpen: boolean): Bounds[];
}

/**
 * The LP that is left when the setups are given, with `open` as its first ones. A setup changes only bounds. Frequencies
 * are rounded up for a plan, so each pattern that is set up reserves one more object and the hours to cut it.
 */
export function setupLp(plant: Plant, patterns: Pattern[], open: ReadonlySet<string>): SetupLp {
  const builder = new ModelBuilder();
  const { usages, frequencies, setups: patternSetups } = addPatterns(builder, plant, patterns);
  const reserving = usages.map((usage) => ({ ...usage, uses: [...usage.uses, ...usage.setups] }));
  const levels = addLevels(builder, plant, reserving, overtimeCostOf(plant));
  const setups = [...patternSetups, ...levels.setups];
  const whole = builder.build();

  const forced = new Map(setups.map(({ column }) => [column, [] as { quantity: number; most: number }[]]));
  const rows = range(whole.rowLower.length).filter((row) => {
    const [quantity, setup] = termsOf(whole, row);
    // With a limit of 0 the row has no setup in it, and stays.
    if (tagOf(whole.rowTags, 'forcing', row) === untagged || !setup) return true;
    forced.get(setup[1])?.push({ quantity: quantity[1], most: -setup[0] });
    return false;
  });
  const boundsOf = ({ column }: Setup, isOpen: boolean): Bounds[] => [
    [column, Number(isOpen), Number(isOpen)],
    // Twice the limit leaves room for the reserves.
    ...(forced.get(column) ?? []).map(({ quantity, most }): Bounds => [quantity, 0, isOpen ? 2 * most : 0]),
  ];

  const model = relaxed(submodel(whole, range(whole.cost.length), rows));
  for (const usage of usages) {
    for (const [, column] of usage.setups) model.cost[column] += roundingLoss * plant.objects[usage.holder].cutCost;
  }
  for (const [column, lower, upper] of setups.flatMap((setup) => boundsOf(setup, open.has(setup.key))))
    [model.lower[column], model.upper[column]] = [lower, upper];
  return {
    model,
    levels,
    setups,
    frequencies,
    quantitiesOf: ({ column }) => (forced.get(column) ?? []).map(({ quantity }) => quantity),
    boundsOf,
  };
}

function overtimeCostOf({ objects, products, capacities }: Plant): number {
  const costs = [
    ...objects.map(({ patternCost }) => patternCost),
    ...[...objects, ...products].map(({ setupCost }) => setupCost),
  ];
  const hours = mean(capacities.flatMap((row) => [row.objectHours, row.cuttingHours, row.assemblyHours]));
  return (overtimePrice * Math.max(1, ...costs)) / (hours / 100 || 1);
}
