import type { Formulation } from '../../../methods/problem.ts';
import type { Landscape } from '../../../methods/search/index.ts';
import { ModelBuilder, type Term } from '../../../model/builder.ts';
import { solveModel } from '../../../model/solve.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { billMatrix, unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, mean, range, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { indexBy } from '../../../tables/schema.ts';
import {
  type Extension,
  type LotsPlan,
  lotsLandscape,
  type Shop,
  shopOf,
} from '../../lot-sizing/capacitated-lots/index.ts';
import { assemblyOf, type FactoryData, type FactoryPlan, ratesOf } from './schema.ts';

/** Adds the cutting of plates to the models and the search of lot sizing. */
export class Cutting {
  private readonly patterns: string[];
  /** By part: the patterns that hold it, with how many. */
  private readonly sources: Term[][];
  private readonly bill: number[][];

  constructor(private readonly data: FactoryData) {
    this.patterns = [...new Set(data.patterns.map(({ pattern }) => pattern))];
    const rowsOf = groupBy(data.patterns, ({ part }) => part);
    const positionOf = new Map(this.patterns.map((pattern, position) => [pattern, position]));
    this.sources = data.parts.map(({ part }) =>
      (rowsOf.get(part) ?? []).map(({ pattern, count }): Term => [count, positionOf.get(pattern) ?? 0]),
    );
    this.bill = billMatrix(data);
  }

  formulation(build: (extend: Extension) => Formulation<LotsPlan>): Formulation<FactoryPlan> {
    const { data, patterns } = this;
    const rates = ratesOf(data);
    const { hours } = shopOf(assemblyOf(data));
    let [plates, setupColumns]: number[][][] = [[], []];
    const { model, decode, encode } = build((builder, made, setups) => {
      setupColumns = setups;
      plates = range(data.periods).map((period) => {
        const tags = { period };
        // A column for each lot keeps the shortest paths' many columns out of every part's row.
        const lots = rates.map(({ [period]: { unitCost } }, product) => {
          const lot = builder.continuous({ name: 'make', cost: unitCost, tags });
          builder.equal([...made[product][period], [-1, lot]], 0, tags);
          return lot;
        });
        // The lot-sizing model has each rate at its least, so a period's own hours need a row of their own.
        const taken = rates.flatMap(({ [period]: own }, product): Term[] => [
          [own.setupHours, setups[product][period]],
          [own.hoursPerUnit, lots[product]],
        ]);
        if (data.productPeriods.length > 0) builder.atMost(taken, hours[period], tags);
        const columns = patterns.map(() =>
          builder[data.wholePlates ? 'integer' : 'continuous']({ name: 'plates', cost: data.plateCost, tags }),
        );
        this.sources.forEach((sources, part) => {
          const needed = lots.map((lot, product): Term => [-this.bill[part][product], lot]);
          builder.atLeast([...sources.map(([count, pattern]): Term => [count, columns[pattern]]), ...needed], 0, {
            period,
            part,
          });
        });
        return columns;
      });
    });
    for (const [product, own] of setupColumns.entries())
      for (const [period, column] of own.entries()) model.cost[column] = rates[product][period].setupCost;
    const positionOf = indexBy(
      patterns.map((pattern) => ({ pattern })),
      'pattern',
    );
    return {
      model,
      decode: (values) =>
        this.planOf(decode(values), (period, pattern) =>
          (data.wholePlates ? Math.round : tidy)(values[plates[period][pattern]]),
        ),
      encode(plan) {
        const values = encode?.(plan) ?? new Float64Array(model.cost.length);
        for (const row of plan.plates) values[plates[row.period - 1][positionOf(row.pattern)]] += row.plates;
        return values;
      },
    };
  }

  /**
   * Searches the lots alone. Each product's parts are cut as if it were the only one, so plates cost the same whenever
   * it is made. Cutting the products of a period together saves a little more, which any later sub-MIP finds.
   */
  landscape(shop: Shop): Landscape<FactoryPlan> {
    const { data } = this;
    const lots = lotsLandscape(shop, 0.6);
    const recipes = once(() => data.products.map((_, product) => this.platesFor(product)));
    const withPlates = (plan: LotsPlan): FactoryPlan => {
      const made = unitsByPeriod(data.products, data.periods, plan.lots);
      return this.planOf(plan, (period, pattern) => {
        const plates = recipes().reduce((total, recipe, product) => total + recipe[pattern] * made[product][period], 0);
        return data.wholePlates ? Math.ceil(plates - tolerance.rounding) : tidy(plates);
      });
    };
    return {
      temperatures() {
        // Where hours force more setups than holding would, a chain must be warm enough to try an extra one.
        const setupCost = mean(shop.products.map((product) => product.setupCost));
        const { first, last } = lots.temperatures();
        return { first: Math.max(first, 0.08 * setupCost), last: Math.max(last, 0.008 * setupCost) };
      },
      enter(plan, random, cooled) {
        const walker = lots.enter(plan, random, cooled);
        const unitCosts = recipes().map(
          (recipe, product) => data.products[product].unitCost + data.plateCost * sum(recipe),
        );
        const materials = sum(shop.products.map(({ demand }, product) => unitCosts[product] * sum(demand)));
        return (
          walker && {
            get cost() {
              return walker.cost + materials;
            },
            step: (drawing, threshold) => walker.step(drawing, threshold - materials),
            plan: () => withPlates(walker.plan()),
            dispose: () => walker.dispose?.(),
          }
        );
      },
    };
  }

  /** By pattern, the fewest plates for one unit of a product. */
  private platesFor(product: number): Float64Array {
    const builder = new ModelBuilder();
    for (const _ of this.patterns) builder.continuous({ cost: 1 });
    for (const [part, sources] of this.sources.entries()) builder.atLeast(sources, this.bill[part][product]);
    return solveModel(builder.build()).values ?? new Float64Array(this.patterns.length);
  }

  private planOf({ lots }: LotsPlan, platesOf: (period: number, pattern: number) => number): FactoryPlan {
    const plates = range(this.data.periods).flatMap((period) =>
      this.patterns.map((pattern, position) => ({ period: period + 1, pattern, plates: platesOf(period, position) })),
    );
    return { lots, plates: plates.filter((row) => row.plates > 0) };
  }
}
