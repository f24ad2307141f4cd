import type { Size } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { CoatingData } from './schema.ts';

/** The cathodes and the layers' volumes of the industrial problem P20 of Gicquel et al. (2010). */
const catalogue: [metal: string, volumes: number[]][] = [
  ['St', [2000, 1500, 1000, 750, 500]],
  ['Au', [3500, 2500, 1000, 500, 100]],
  ['Ti', [4000, 3000, 2500, 1000, 400]],
  ['Ag', [4000, 3000, 2000, 1000, 500, 300]],
  ['Pt', [2000, 1500, 1000, 750, 500]],
];
const layerVolumes = [
  2200, 2400, 2000, 2000, 2100, 1300, 1000, 1000, 700, 2000, 4000, 2000, 1000, 1000, 2400, 1000, 2000, 1500, 1000, 2400,
  1000, 750, 500, 1000, 1000, 750, 500, 1000, 2000, 1500, 1000, 2400,
];

const shapes: Record<Size, { positions: number; layers: number[]; metals: number; typesPerMetal: number }> = {
  tiny: { positions: 6, layers: [2, 2], metals: 3, typesPerMetal: 1 },
  small: { positions: 12, layers: [4, 3, 3], metals: 4, typesPerMetal: 1 },
  medium: { positions: 20, layers: [6, 7, 8], metals: 5, typesPerMetal: 2 },
  large: { positions: 30, layers: [4, 7, 6, 7, 8], metals: 5, typesPerMetal: 6 },
};

export function generate(size: Size, random: Random): CoatingData {
  const { positions, layers, metals, typesPerMetal } = shapes[size];
  const stocked = catalogue.slice(0, metals);
  return {
    positions,
    layers: layers.flatMap((count, product) => {
      let metal = '';
      return range(count).map((layer) => {
        [metal] = random.pick(stocked.filter(([name]) => name !== metal));
        return { product: String(product + 1), layer: layer + 1, metal, volume: random.pick(layerVolumes) };
      });
    }),
    cathodes: stocked.flatMap(([metal, volumes]) =>
      volumes
        .slice(0, typesPerMetal)
        .map((volume) => ({ cathode: `${metal} ${volume}`, metal, volume, available: 10 })),
    ),
  };
}
