import { z } from 'zod';
import type { Method, Task } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { rollWindows } from '../../../methods/windows/index.ts';
import { solveModel } from '../../../model/solve.ts';

import { range } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { bottlingModel, type Shape, shapes, withShifts } from './model.ts';
import { type Plant, planOf, type Roster } from './plant.ts';
import type { BottlingProblem } from './problem.ts';

const settings = z.object({
  days: setting.count('days in a block').default(2),
  formulation: setting.choice("the blocks' formulation", shapes).default('paper'),
});

/** The next days, with the demand and the setups that the roster so far leaves them. */
function blockAfter(plant: Plant, past: Roster, days: number): Plant {
  const products = plant.products.map((product) => ({ ...product }));
  const productNamed = indexBy(products, 'name');
  for (const lot of planOf(plant, past).lots) {
    const product = products[productNamed(lot.product)];
    product.demand = Math.max(0, product.demand - lot.quantity);
  }
  const lines = plant.lines.map((line, index) => ({ ...line, opening: past.slots[index].at(-1)?.product }));
  return { ...plant, days, periods: days * plant.periodsPerDay, products, lines };
}

/** Returns the roster with the block added, or nothing if HiGHS found no solution in time. */
const solveBlock: Task<
  { past: Roster; days: number; formulation: Shape; seconds: number },
  Roster | undefined,
  BottlingProblem
> = {
  name: 'day block',
  run({ past, days, formulation, seconds }, context) {
    const block = bottlingModel(blockAfter(context.problem.plant, past, days), formulation);
    const { values } = solveModel(past.slots[0].length > 0 ? withShifts(block, past.shifts) : block.model, {
      seconds: Math.min(seconds, context.secondsLeft()),
      gap: context.gap,
      onBound: () => context.secondsLeft() <= 0,
    });
    if (!values) return undefined;
    const { shifts, slots } = block.rosterAt(values);
    const roster = { shifts, slots: range(slots.length).map((line) => [...past.slots[line], ...slots[line]]) };
    // With the later days idle it is a plan already. Its shortage is counted once, by the evaluator.
    context.offer(planOf(context.problem.plant, roster));
    return roster;
  },
};

/** Heuristic 1 of Sargut and Azizoğlu (2017). */
export const dayBlocks: Method<z.infer<typeof settings>, Roster, BottlingProblem> = {
  name: 'day-blocks',
  summary: 'solves a few days at a time without looking ahead; the first block chooses the shifts',
  exact: false,
  settings,
  tasks: [solveBlock],
  async solve(run, { days, formulation }) {
    const { plant } = run.problem;
    const daysAfter = ({ slots }: Roster): number => plant.days - slots[0].length / plant.periodsPerDay;
    await rollWindows(
      run,
      { shifts: plant.lines.map(() => 0), slots: plant.lines.map(() => []) },
      {
        shareOfTime: (past) => (daysAfter(past) > 0 ? 0.95 / Math.ceil(daysAfter(past) / days) : 0),
        async solveNext(past, seconds) {
          const block = { past, days: Math.min(days, daysAfter(past)), formulation };
          return (await run.call(solveBlock, () => ({ ...block, seconds: seconds() }))) ?? 'limit';
        },
      },
    );
  },
};
