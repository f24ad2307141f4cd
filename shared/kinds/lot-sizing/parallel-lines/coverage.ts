import type { ModelBuilder } from '../../../model/builder.ts';
import { coverDemand } from '../../../planning/stock/coverage.ts';
import type { Walk } from './flow-line.ts';
import type { Plant } from './plant.ts';
import { makersOf, type Stock } from './stock.ts';

export function addCoverage(builder: ModelBuilder, plant: Plant, lines: Walk[][], { held, owed }: Stock): void {
  plant.products.forEach(({ demand, opening }, product) => {
    const makers = makersOf(plant, product).map(({ machine, setup }) => ({ walks: lines[machine], setup }));
    coverDemand(builder, { product, demand, opening, held: held[product], owed: owed[product], makers });
  });
}
