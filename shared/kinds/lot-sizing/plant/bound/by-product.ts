import { z } from 'zod';
import { ascend } from '../../../../methods/lagrange/index.ts';
import type { Method, Task } from '../../../../methods/method.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { now } from '../../../../support/time.ts';
import type { PlantProblem } from '../problem.ts';
import { Dual } from './dual.ts';

interface Ascent {
  prices?: Float64Array;
  bound: number;
}

/** After so many seconds a worker is given back, and the bound is published. */
const longestRound = 4;
/** A round that raises the bound by a smaller share is the last. */
const leastGain = 1e-3;
const patience = 20;

const priceProducts: Task<Ascent, Required<Ascent>, PlantProblem> = {
  name: 'price-products',
  run({ prices }, context) {
    const dual = context.cached('dual', () => new Dual(context.problem.plant));
    const first = prices ?? dual.firstPrices;
    const start = dual.at(first, first.slice());
    const deadline = now() + longestRound;
    const reached = ascend((trial, slope) => dual.at(trial, slope), first, {
      target: context.best?.cost ?? start + Math.abs(start) + 1,
      patience,
      goesOn: () => now() < deadline && context.secondsLeft() > 0,
    });
    // That no plan exists is left to the model, which can say why.
    if (reached.bound < Infinity) context.prove(Math.max(0, reached.bound * (1 - tolerance.rounding)));
    return reached;
  },
};

/** For portfolios: it gives a bound and no plan, and builds no model. */
export const byProduct: Method<object, Ascent, PlantProblem> = {
  name: 'by-product',
  summary: 'the Lagrangian bound of a decomposition by product and by machine',
  exact: false,
  settings: z.object({}),
  tasks: [priceProducts],
  async solve(run) {
    let ascent = run.resumed ?? { bound: 0 };
    for (let isRising = true; isRising && run.active(); run.count('rounds')) {
      const reached = await run.call(priceProducts, () => ascent);
      isRising = reached.bound < Infinity && reached.bound - ascent.bound > leastGain * Math.abs(reached.bound);
      ascent = reached;
      run.checkpoint(() => ascent);
    }
  },
};
