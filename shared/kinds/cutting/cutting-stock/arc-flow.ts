import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Term } from '../../../model/builder.ts';
import { addRollFlow, cuttingArcs } from '../../../planning/roll-flow.ts';
import { groupBy, range } from '../../../support/arrays.ts';
import { addDemandAndSupply, leastCost } from './aims.ts';
import { planOf } from './plan.ts';
import type { CuttingPlan } from './schema.ts';
import type { Pattern, Shop } from './shop.ts';
import { plus } from './yard.ts';

/** Beyond this HiGHS does not get through the model's first LP in minutes. */
const mostArcs = 300_000;

/** Stock of one material and kerf shares a network. Undefined if the model would be too large. */
export function arcFlowModel(shop: Shop): Formulation<CuttingPlan> | undefined {
  const builder = new ModelBuilder();
  const made = shop.pieces.map((): Term[] => []);
  const cut: { stock: number; column: number }[] = [];
  const decoders: ((values: Float64Array) => Pattern[])[] = [];
  let arcsLeft = mostArcs;
  const networks = groupBy(
    range(shop.stock.length),
    (index) => `${shop.stock[index].kerf} ${shop.stock[index].material}`,
  );
  for (const stock of networks.values()) {
    const { kerf, material } = shop.stock[stock[0]];
    const widths = {
      // A piece without demand gets no arcs.
      pieces: shop.pieces.map((piece) => ({
        width: plus(piece.width, kerf),
        demand: piece.material === material ? piece.demand : 0,
      })),
      stock: stock.map((index) => ({ ...shop.stock[index], width: shop.stock[index].room })),
    };
    const arcs = cuttingArcs(widths, arcsLeft);
    if (!arcs) return undefined;
    arcsLeft -= arcs.length;
    const { rolls, pieces, patterns } = addRollFlow(builder, widths, arcs);
    for (const [piece, flows] of pieces.entries()) made[piece] = made[piece].concat(flows);
    cut.push(...rolls.map((column, place) => ({ stock: stock[place], column })));
    decoders.push((values) => patterns(values).map((pattern) => ({ ...pattern, stock: stock[pattern.stock] })));
  }
  addDemandAndSupply(builder, shop, { made, cut }, leastCost(shop));
  return {
    model: builder.build(),
    decode: (values) =>
      planOf(
        shop,
        decoders.flatMap((decode) => decode(values)),
      ),
  };
}
