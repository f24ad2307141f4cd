import { type BendersProblem, integersInMaster, partition } from '../../../methods/benders/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { minBy } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { type Blank, candidatesOf, sheetsFor, wasteTable } from './candidates.ts';
import { evaluate } from './evaluate.ts';
import { glassLandscape } from './landscape.ts';
import { medianModel } from './model.ts';
import type { GlassData, GlassPlan } from './schema.ts';
import { type Selection, withPenalty } from './selection.ts';

export interface GlassProblem extends BendersProblem<GlassPlan> {
  blanks(): Blank[];
  penalised(): { selection: Selection; penalty: number };
  planOf(chosen: readonly number[]): GlassPlan;
  chosenIn(plan: GlassPlan): number[];
}

export function glassProblem(data: GlassData): GlassProblem {
  const { orders } = data;
  const blanks = once(() => candidatesOf(data) ?? []);
  const selection = once(() => ({
    waste: wasteTable(data, blanks()),
    orders: orders.length,
    size: Math.min(data.sizes, blanks().length, orders.length),
  }));

  const planOf = (chosen: readonly number[]): GlassPlan => ({
    cuts: orders.map((order, position) => {
      const blank = blanks()[minBy(chosen, (each) => selection().waste[each][position]) ?? 0];
      const sheets = sheetsFor(order, blank);
      return { order: order.order, ...blank, sheets: sheets < Infinity ? sheets : 0 };
    }),
  });
  const chosenIn = ({ cuts }: GlassPlan): number[] => [
    ...new Set(
      cuts.map((cut) => blanks().findIndex(({ width, length }) => width === cut.width && length === cut.length)),
    ),
  ];
  const median = once((): Formulation<GlassPlan> => {
    const model = medianModel(selection());
    return {
      model,
      decode: (values) => planOf([...blanks().keys()].filter((blank) => values[blank] > 0.5)),
      encode(plan) {
        const values = new Float64Array(model.cost.length);
        for (const blank of chosenIn(plan)) values[blank] = 1;
        return values;
      },
    };
  });

  const own = { blanks, planOf, chosenIn, penalised: once(() => withPenalty(selection())) };
  return {
    ...own,
    evaluate: (plan) => evaluate(data, plan),
    obstacles: () =>
      orders.flatMap((order) =>
        blanks().some((blank) => sheetsFor(order, blank) < Infinity)
          ? []
          : `Order "${order.order}" fits no blank that some order fills exactly.`,
      ),
    formulations: { median },
    decomposition: once(() => partition(median(), integersInMaster(median().model))),
    landscape: glassLandscape(data, own),
  };
}
