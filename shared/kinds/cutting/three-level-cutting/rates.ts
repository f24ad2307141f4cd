import { rowsByPeriod } from '../../../planning/by-period.ts';
import type { PlantData } from './schema.ts';

/** Costs and times by item and period. */
export type Rates = { [Table in 'objects' | 'parts' | 'products']: PlantData[Table][] };

export function ratesOf(data: PlantData): Rates {
  return {
    objects: rowsByPeriod(data.objects, 'object', data.objectPeriods, data.periods),
    parts: rowsByPeriod(data.parts, 'part', data.partPeriods, data.periods),
    products: rowsByPeriod(data.products, 'product', data.productPeriods, data.periods),
  };
}

export function holdingCosts(byPeriod: { holdingCost: number }[]): number[] {
  return byPeriod.map(({ holdingCost }) => holdingCost);
}

/** Without a cost of its own, the warehouse has the plant's. */
export function warehouseCosts(byPeriod: PlantData['products']): number[] {
  return byPeriod.map(({ holdingCost, warehouseHoldingCost = holdingCost }) => warehouseHoldingCost);
}
