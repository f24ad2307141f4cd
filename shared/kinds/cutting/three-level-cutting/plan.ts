import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { groupBy } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { type Levels, type Lot, setupKey } from './levels.ts';
import type { Frequency } from './model.ts';
import { distinct, keyOf, type Pattern } from './patterns.ts';
import type { Plant } from './plant.ts';
import type { PlantPlan } from './schema.ts';

/** The integers of a plan. */
export interface Choices {
  patterns: Pattern[];
  /** By a pattern's key, how often it is used. */
  uses: Map<string, number>;
  /** The keys of the setups that are made. */
  open: Set<string>;
}

export function planOf(plant: Plant, levels: Levels, frequencies: Frequency[], values: Float64Array): PlantPlan {
  const { objects, parts, products, vehicles, prices, holders } = plant;
  const rowsOf = <Names>(quantities: number[][], names: (row: number) => Names) =>
    quantities
      .flatMap((byPeriod, row) =>
        byPeriod.flatMap((units, period) =>
          // Less is a solver's rounding, which must not be charged a setup.
          units > tolerance.primal ? { period: period + 1, ...names(row), quantity: tidy(units) } : [],
        ),
      )
      .sort((one, other) => one.period - other.period);
  const made = (lots: Lot[][]): number[][] =>
    lots.map((byPeriod) => byPeriod.map(({ setup, quantity }) => (values[setup] > 0.5 ? values[quantity] : 0)));
  const productOf = (row: number): { product: string } => ({ product: products[row].product });

  const [cuts, cargoes] = [false, true].map((isVehicle) =>
    frequencies
      .filter(({ pattern, column }) => holders[pattern.holder].isVehicle === isVehicle && values[column] > 0.5)
      .sort((one, other) => one.pattern.period - other.pattern.period)
      .map(({ pattern: { holder, period, counts }, column }, position) => ({
        name: String(position + 1),
        period: period + 1,
        row: holders[holder].row,
        uses: Math.round(values[column]),
        items: [...counts.entries()].filter(([, count]) => count > 0),
      })),
  );
  return {
    objectLots: rowsOf(made(levels.objectLots), (row) => ({ object: objects[row].object })),
    purchases: rowsOf(made(levels.purchases), (row) => ({
      supplier: prices[row].supplier,
      object: prices[row].object,
    })),
    patterns: cuts.map(({ name, period, row, uses }) => ({
      pattern: name,
      period,
      object: objects[row].object,
      quantity: uses,
    })),
    cuts: cuts.flatMap(({ name, items }) =>
      items.map(([part, count]) => ({ pattern: name, part: parts[part].part, count })),
    ),
    lots: rowsOf(made(levels.lots), productOf),
    cargoes: cargoes.map(({ name, period, row, uses }) => ({
      cargo: name,
      period,
      vehicle: vehicles[row].vehicle,
      trips: uses,
    })),
    loads: cargoes.flatMap(({ name, items }) =>
      items.map(([row, count]) => ({ cargo: name, ...productOf(row), count })),
    ),
    shipments: rowsOf(
      levels.shipments.map((columns) => columns.map((column) => values[column])),
      productOf,
    ),
  };
}

export function choicesIn(plant: Plant, plan: PlantPlan): Choices {
  const { objects, parts, products, suppliers, vehicles } = plant;
  const [objectNamed, productNamed] = [indexBy(objects, 'object'), indexBy(products, 'product')];
  const [supplierNamed, vehicleNamed] = [indexBy(suppliers, 'supplier'), indexBy(vehicles, 'vehicle')];
  const cutsOf = groupBy(plan.cuts, ({ pattern }) => pattern);
  const loadsOf = groupBy(plan.loads, ({ cargo }) => cargo);
  const used = [
    ...plan.patterns.map(({ pattern, period, object, quantity }) => {
      const counts = parts.map(({ part }) => cutsOf.get(pattern)?.find((cut) => cut.part === part)?.count ?? 0);
      return { pattern: { holder: objectNamed(object), period: period - 1, counts }, times: quantity };
    }),
    ...plan.cargoes.map(({ cargo, period, vehicle, trips }) => {
      const loads = loadsOf.get(cargo) ?? [];
      const counts = products.map(({ product }) => loads.find((load) => load.product === product)?.count ?? 0);
      return { pattern: { holder: objects.length + vehicleNamed(vehicle), period: period - 1, counts }, times: trips };
    }),
  ];
  const uses = new Map(used.map(({ pattern, times }) => [keyOf(pattern), times]));
  const open = new Set([
    ...uses.keys(),
    ...plan.objectLots.map(({ object, period }) => setupKey('object', objectNamed(object), period - 1)),
    ...plan.purchases.map(({ supplier, period }) => setupKey('supplier', supplierNamed(supplier), period - 1)),
    ...plan.lots.map(({ product, period }) => setupKey('product', productNamed(product), period - 1)),
  ]);
  return { patterns: distinct(used.map(({ pattern }) => pattern)), uses, open };
}
