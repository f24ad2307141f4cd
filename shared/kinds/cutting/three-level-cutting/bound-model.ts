import { Knapsack } from '../../../methods/dantzig-wolfe/index.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { range } from '../../../support/arrays.ts';
import { cargoPricer } from './cargo-pricer.ts';
import { addPartCovers, addProductCovers } from './covers.ts';
import { addLevels, type Usage } from './levels.ts';
import type { Worth } from './master.ts';
import { usesOf } from './patterns.ts';
import type { Holder, Plant } from './plant.ts';

/**
 * A relaxation without patterns. Give each item a share, such that the shares in any pattern add up to 1 at most. Then
 * a period takes at least as many objects as the shares of its parts add up to, and at least as many pattern setups as
 * the shares of its kinds of part. What is left is lot sizing, whose setups the pattern LP all but ignores.
 */
export function boundModel(plant: Plant, worthIn: (period: number) => Worth[]): Model {
  const builder = new ModelBuilder();
  const periods = range(plant.periods);
  const setUpFor = plant.parts.map(() => periods.map((): number[] => []));
  const usages = plant.holders.flatMap((holder, position) => {
    const { isVehicle, row, fits, wanted, limits } = holder;
    const bySize = limits.map(({ sizes, room }) => sizes.map((size) => size / room));
    return periods.map((period): Usage => {
      const measures = [...bySize, ...worthIn(period).flatMap((worth) => sharesByWorth(holder, worth))];
      const takeShares = (columns: number[], total: number): void => {
        for (const shares of measures)
          builder.atMost([...columns.map((column, item): Term => [shares[item], column]), [-1, total]], 0);
      };
      const { each, together } = usesOf(plant, position, period);
      const cost = isVehicle ? plant.vehicles[row].tripCost : plant.rates.objects[row][period].cutCost;
      const uses = builder.continuous({ cost, upper: together });
      // Dropping surplus items costs nothing here.
      const most = fits.map((count, item) => (count > 0 ? wanted[item][period] : 0));
      const units = most.map((upper) => builder.continuous({ upper }));
      takeShares(units, uses);
      const usage = { holder: position, period, uses: terms([uses]), yields: units.map((unit) => terms([unit])) };
      if (isVehicle) return { ...usage, setups: [] };

      const patterns = builder.continuous({ cost: plant.rates.objects[row][period].patternCost });
      const isCut = most.map((upper, part) => {
        const column = builder.binary();
        builder.atMost([...terms([units[part]]), [-upper, column]], 0);
        setUpFor[part][period].push(column);
        return column;
      });
      takeShares(isCut, patterns);
      builder.atMost([...usage.uses, [-each, patterns]], 0);
      return { ...usage, setups: terms([patterns]) };
    });
  });
  const levels = addLevels(builder, plant, usages);
  addProductCovers(builder, plant, levels, range(plant.products.length));
  const cutIn = setUpFor.map((byPeriod) =>
    byPeriod.map((columns) => {
      if (columns.length === 1) return columns[0];
      const any = builder.continuous({ upper: 1 });
      builder.atLeast([...terms(columns), [-1, any]], 0);
      return any;
    }),
  );
  addPartCovers(builder, plant, levels, cutIn);
  return builder.build();
}

/** The items' worth over a proven limit on a pattern's, if there is one. Any worth gives valid shares. */
function sharesByWorth(holder: Holder, worth: Worth): number[][] {
  const { isVehicle, limits, fits } = holder;
  const values = (isVehicle ? worth.places : worth.parts).map((value) => Math.max(0, value));
  // A truck's block starts with the trip itself.
  const costs = Float64Array.from(isVehicle ? [0, ...values] : values, (value) => -value);
  const upper = Float64Array.from(isVehicle ? [1, ...fits] : fits);
  const pricer = isVehicle
    ? cargoPricer(holder)
    : new Knapsack(Float64Array.from(limits[0].sizes), limits[0].room * (1 + tolerance.rounding));
  const problem = { costs, lower: new Float64Array(costs.length), upper, charges: [], exact: false, wanted: 1 };
  const best = -(pricer.price(problem, 1)?.bound ?? 0);
  return best > tolerance.used && best < Infinity ? [values.map((value) => value / best)] : [];
}
