import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import {
  type Arc,
  addArcs,
  arriving,
  eulerTrail,
  forbidSubtours,
  leaving,
  type Walk,
} from '../../../planning/sequences/walks.ts';
import { addWagnerWhitinRows } from '../../../planning/stock/coverage.ts';
import { type Plant, planOf, sequencesOf } from './plant.ts';
import type { PlantPlan } from './schema.ts';
import { addStock, runningHours, type Stock } from './stock.ts';

/** A model with the columns that the bi-level method needs, by period and then product. */
export interface Assigning {
  /** Whether the product has a lot in the period. */
  assigned: number[][];
  made: number[][];
}

/** Stock is seldom held for longer, so longer spans add rows and hardly any bound. */
const longestCover = 6;

/**
 * The same plans as the paper's model, without slots: a period is a path from its first product to its last, and one
 * more arc, which may stay on a product, leads into the next period.
 */
export function pathModel(plant: Plant): Formulation<PlantPlan> & Assigning {
  const builder = new ModelBuilder();
  const stock = addStock(builder, plant);
  const count = plant.products.length;
  const paths = plant.hours.map((_, period): Walk => {
    const perProduct = (): number[] =>
      plant.products.map((_, product) => builder.binary({ name: 'setUp', tags: { period, product } }));
    const arcs = addArcs(count, (from, to) =>
      from === to
        ? undefined
        : builder.binary({ name: 'changeover', cost: plant.changeoverCost[from][to], tags: { period, product: to } }),
    );
    return { entry: perProduct(), visited: perProduct(), arcs };
  });
  builder.equal(terms(paths[0].entry), 1, { period: 0, ...coarse });
  const handovers = paths.map((path, period) => addPeriod(builder, plant, path, paths.at(period + 1), stock, period));
  addCovers(builder, plant, paths, handovers, stock);
  const model = builder.build();

  return {
    model,
    assigned: paths.map(({ visited }) => visited),
    made: stock.made,
    decode(values) {
      const firstOf = ({ entry }: Walk): number => entry.findIndex((column) => values[column] > 0.5);
      const sequences = paths.map((path) => eulerTrail(path, firstOf(path), values));
      return planOf(plant, sequences, stock, (column) => values[column]);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      sequencesOf(plant, plan).forEach((sequence, period) => {
        const { entry, visited, arcs } = paths[period];
        values[entry[sequence[0]]] = 1;
        for (const product of sequence) values[visited[product]] = 1;
        for (const { from, to, column } of arcs) values[column] = Number(sequence[sequence.indexOf(to) - 1] === from);
      });
      return values;
    },
  };
}

/** Returns the arcs into the next period. They are whole once both paths are, so they are not declared binary. */
function addPeriod(
  builder: ModelBuilder,
  plant: Plant,
  path: Walk,
  next: Walk | undefined,
  stock: Stock,
  period: number,
): Arc[] {
  const { entry, visited, arcs } = path;
  const available = plant.hours[period];
  const handover = addArcs(next ? entry.length : 0, (from, to) =>
    builder.continuous({
      name: 'handover',
      cost: plant.changeoverCost[from][to],
      upper: 1,
      tags: { period, product: to },
    }),
  );
  const changing = (chosen: Arc[]): Term[] =>
    chosen.map(({ from, to, column }) => [plant.changeoverHours[from][to], column]);
  const running = runningHours(plant, stock.made[period]);
  builder.atMost([...running, ...changing([...arcs, ...handover])], available, { period, ...coarse });

  visited.forEach((isVisited, product) => {
    const tags = { period, product };
    const onward = [...arcs, ...handover].filter(({ from }) => from === product);
    builder.equal([...terms([entry[product], ...arriving(arcs, product)]), [-1, isVisited]], 0, tags);
    builder.between(next ? 0 : -1, [...terms(leaving(onward, product)), [-1, isVisited]], 0, tags);
    if (next) builder.equal([...terms(arriving(handover, product)), [-1, next.entry[product]]], 0, tags);
    const own = [...arcs.filter(({ to }) => to === product), ...onward];
    builder.atMost([running[product], ...changing(own), [-available, isVisited]], 0, tags);
  });
  // The flow below forbids these cycles of two as well, but only once the arcs are whole.
  for (const { from, to, column } of arcs) {
    const back = arcs.filter((arc) => arc.from === to && arc.to === from).map((arc) => arc.column);
    builder.atMost([...terms([column, ...back]), [-1, visited[to]]], 0, { period });
  }
  if (entry.length > 3) forbidSubtours(builder, path, entry.length - 1, { period });
  return handover;
}

/** Without these rows the LP never changes over. Extra sales may take the opening stock, so it counts only for the first span. */
function addCovers(builder: ModelBuilder, plant: Plant, paths: Walk[], handovers: Arc[][], { held }: Stock): void {
  plant.products.forEach(({ demand, opening }, product) => {
    const setUp = (period: number): Term[] => terms([paths[period].visited[product]]);
    const stays = handovers.map((arcs) =>
      leaving(
        arcs.filter(({ to }) => to === product),
        product,
      ),
    );
    addWagnerWhitinRows(builder, {
      tags: { product },
      due: demand,
      opening,
      periods: paths.length,
      longest: longestCover,
      held: (period) => terms([held[period][product]]),
      setUp,
      takenUp: (period) => [...setUp(period), ...terms(stays[period - 1], -1)],
    });
  });
}
