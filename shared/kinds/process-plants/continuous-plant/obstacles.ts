import { overload } from '../../../planning/overload.ts';
import { plantOf } from './plant.ts';
import type { PlantData } from './schema.ts';

export function obstacles(data: PlantData): string[] {
  const products = data.products.map((product) => ({ ...product, hoursPerUnit: 1 / product.rate }));
  return overload({ hours: plantOf(data).hours, products, demand: data.demand });
}
