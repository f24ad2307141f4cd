import type { DecomposableProblem } from '../../methods/dantzig-wolfe/decomposition.ts';
import { once } from '../../support/once.ts';
import { overload } from '../overload.ts';
import { byPeriod, byProduct } from './decompositions.ts';
import { evaluate } from './evaluate.ts';
import { lotsLandscape } from './landscape.ts';
import { plainModel, tightModel } from './models.ts';
import type { LotsData, LotsPlan } from './schema.ts';
import { type Shop, shopOf } from './shop.ts';

export interface LotsProblem extends DecomposableProblem<LotsPlan> {
  shop: Shop;
}

export function lotsProblem(data: LotsData): LotsProblem {
  const shop = shopOf(data);
  const [plain, tight] = [once(() => plainModel(shop)), once(() => tightModel(shop))];
  return {
    shop,
    evaluate: (plan) => evaluate(data, plan),
    obstacles: () => overload({ ...data, hours: shop.hours }),
    // HiGHS finds the lot-sizing cuts itself, and is quicker on the small model.
    formulations: { plain, tight },
    decompositions: { product: () => byProduct(shop), period: () => byPeriod(tight()) },
    landscape: lotsLandscape(shop),
  };
}
