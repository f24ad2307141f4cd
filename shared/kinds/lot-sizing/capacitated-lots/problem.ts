import type { DecomposableProblem } from '../../../methods/dantzig-wolfe/index.ts';
import { overload } from '../../../planning/overload.ts';
import { once } from '../../../support/once.ts';
import { byPeriod, byProduct } from './decompositions.ts';
import { evaluate } from './evaluate.ts';
import { lotsLandscape } from './landscape.ts';
import { levelsLandscape } from './levels/landscape.ts';
import { levelModel } from './levels/model.ts';
import { isSingleLevel } from './levels/structure.ts';
import { plainModel, tightModel } from './models.ts';
import type { LotsData, LotsPlan } from './schema.ts';
import { type Shop, shopOf } from './shop.ts';

export interface LotsProblem extends DecomposableProblem<LotsPlan> {
  /** Stands for the instance only if that is single-level. */
  shop: Shop;
  isSingleLevel: boolean;
}

export function lotsProblem(data: LotsData): LotsProblem {
  const shop = shopOf(data);
  const common = { shop, isSingleLevel: isSingleLevel(data), evaluate: (plan: LotsPlan) => evaluate(data, plan) };
  if (!common.isSingleLevel) {
    const plain = once(() => levelModel(data, shop));
    const tight = once(() => levelModel(data, shop, { back: 2, ahead: 0 }));
    return {
      ...common,
      formulations: { plain, tight },
      decompositions: { period: () => byPeriod(plain()) },
      landscape: levelsLandscape(data, plain),
    };
  }
  const [plain, tight] = [once(() => plainModel(shop)), once(() => tightModel(shop))];
  return {
    ...common,
    obstacles: () => overload({ ...data, hours: shop.hours }),
    // HiGHS finds the lot-sizing cuts itself, and is quicker on the small model.
    formulations: { plain, tight },
    decompositions: {
      product: () => byProduct(shop, plainModel(shop, { uncapacitated: true })),
      period: () => byPeriod(tight()),
    },
    landscape: lotsLandscape(shop),
  };
}
