import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, terms } from '../../../model/builder.ts';
import { addRollFlow, cuttingArcs, type Widths } from '../../../planning/roll-flow.ts';
import { range, sum } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { addFrame, addKnife, cuttingPlaces, type Frame, lotsAt } from './frame.ts';
import { type Cut, type Mill, planOf } from './mill.ts';
import type { MillPlan } from './schema.ts';

/** Beyond this a model outgrows HiGHS's memory. */
const mostVariables = 1_500_000;

export function refuse(formulation: string): never {
  throw new InputError(`the formulation ${formulation} would be too large for this mill; use the method auto`);
}

function formulationOf(
  builder: ModelBuilder,
  mill: Mill,
  { lots }: Frame,
  cutsAt: (values: Float64Array) => Cut[],
): Formulation<MillPlan> {
  return {
    model: builder.build(),
    decode(values) {
      const whole = values.map(Math.round);
      return planOf(mill, { lots: lotsAt(lots, whole), cuts: cutsAt(whole) });
    },
  };
}

/** The item-oriented model of Leao et al. (2017): variables for every jumbo that might be cut. */
export function assignmentModel(mill: Mill): Formulation<MillPlan> {
  const places = cuttingPlaces(mill);
  const size = sum(places.map(({ jumbo, most }) => most * (1 + mill.jumbos[jumbo].products.length)));
  if (size > mostVariables) refuse('assignment');
  const builder = new ModelBuilder();
  const knives = places.flatMap(({ jumbo, period, most }) => {
    const own = range(most).map(() => addKnife(builder, mill, jumbo, period));
    // Equal jumbos are cut in order.
    for (let next = 1; next < most; next++) builder.atMost([...own[next].jumbos, [-1, own[next - 1].isCut]], 0);
    return own;
  });
  return formulationOf(builder, mill, addFrame(builder, mill, knives), (values) =>
    knives.map(({ jumbo, period, isCut, counts }) => ({
      jumbo,
      period,
      counts: counts.map((count) => values[count]),
      times: values[isCut],
    })),
  );
}

/** Surplus rolls may cost less than trim, so demand does not limit a pattern. */
function widthsOf({ jumbos, products }: Mill, jumbo: number, mostRolls = Infinity): Widths {
  const pieces = jumbos[jumbo].products.map((product) => ({ width: products[product].width, demand: Infinity }));
  return { pieces, stock: [{ width: jumbos[jumbo].width, mostRolls }] };
}

/** A flow across the width of each kind of jumbo in each period. Its LP is as tight as the pattern model's. */
export function arcFlowModel(mill: Mill): Formulation<MillPlan> {
  let left = mostVariables / mill.periods;
  const arcs = mill.jumbos.map((_, jumbo) => {
    const own = cuttingArcs(widthsOf(mill, jumbo), left) ?? refuse('arc-flow');
    left -= own.length;
    return own;
  });
  const builder = new ModelBuilder();
  const flows = cuttingPlaces(mill).map(({ jumbo, period, most }) => {
    const flow = addRollFlow(builder, widthsOf(mill, jumbo, most), arcs[jumbo], mill.jumbos[jumbo].trimCost);
    return { jumbo, period, jumbos: terms(flow.rolls), rolls: flow.pieces, patterns: flow.patterns };
  });
  return formulationOf(builder, mill, addFrame(builder, mill, flows), (values) =>
    flows.flatMap(({ jumbo, period, patterns }) =>
      patterns(values).map(({ counts, rolls }) => ({ jumbo, period, counts, times: rolls })),
    ),
  );
}
