import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder } from '../../../model/builder.ts';
import { type Arc, addRollFlow } from '../../../planning/roll-flow.ts';
import type { CuttingPlan } from './schema.ts';
import { planOf, type Shop } from './shop.ts';

export function arcFlowModel(shop: Shop, cuts: Arc[]): Formulation<CuttingPlan> {
  const builder = new ModelBuilder();
  const { pieces, patterns } = addRollFlow(builder, shop, cuts);
  for (const [piece, { demand, order }] of shop.pieces.entries()) builder.atLeast(pieces[piece], demand, { order });
  return { model: builder.build(), decode: (values) => planOf(shop, patterns(values)) };
}
