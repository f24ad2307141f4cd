import { zeros } from '../../../support/arrays.ts';
import { type Coater, cathodesFor } from './coater.ts';
import type { Progress } from './progress.ts';

export interface Outlook {
  /** Proven: this many more cathodes are needed. */
  fewest: number;
  /** The metal and the layers still to sputter, which rank starts with the same bound. */
  work: number;
}

/**
 * Inequality (12) for what is left. Each metal needs cathodes for its volume, less what open layers have passed, and
 * for the layers of any one product, since those cannot share.
 */
export function outlooks({ products, metals }: Coater): (progress: Progress) => Outlook {
  /** By product, layer and metal: the volume and the cathodes of that layer and those above it. */
  const above = products.map(({ layers }) => {
    const [volumes, cathodes] = [zeros(layers.length + 1, metals.length), zeros(layers.length + 1, metals.length)];
    for (let layer = layers.length - 1; layer >= 0; layer--) {
      const { metal, volume } = layers[layer];
      const own = Math.max(1, cathodesFor(volume, metals[metal].largest));
      volumes[layer] = volumes[layer + 1].with(metal, volumes[layer + 1][metal] + volume);
      cathodes[layer] = cathodes[layer + 1].with(metal, cathodes[layer + 1][metal] + own);
    }
    return { volumes, cathodes };
  });

  return ({ open, reach }) => {
    const outlook = { fewest: 0, work: 0 };
    metals.forEach(({ largest }, metal) => {
      let [volume, longestReach, usable, mostForOne] = [0, 0, 0, 0];
      for (let product = 0; product < products.length; product++) {
        const { volumes, cathodes } = above[product];
        const layer = products[product].layers.at(open[product]);
        let own = cathodes[open[product]][metal];
        outlook.work += own / products.length;
        volume += volumes[open[product]][metal];
        if (layer?.metal === metal) {
          longestReach = Math.max(longestReach, reach[product]);
          usable += Math.min(layer.volume, reach[product]);
          // A layer that was left open is waiting for another cathode.
          own = cathodes[open[product] + 1][metal] + Math.max(1, cathodesFor(layer.volume - reach[product], largest));
        }
        mostForOne = Math.max(mostForOne, own);
      }
      volume -= Math.min(longestReach, usable);
      outlook.fewest += Math.max(mostForOne, cathodesFor(volume, largest));
      outlook.work += volume / largest;
    });
    return outlook;
  };
}
