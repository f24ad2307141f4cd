import { beforeAll, expect, it } from 'vitest';
import { z } from 'zod';
import { withEarlyPlan } from '../../shared/methods/early-plan.ts';
import { ModelBuilder, terms } from '../../shared/model/builder.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { pause } from '../../shared/support/time.ts';
import { runMethod } from './benders/run.ts';

beforeAll(loadHighs);

function problemWith(sites) {
  const builder = new ModelBuilder();
  const open = [1, 2].map((cost) => builder.binary({ cost }));
  builder.continuous({ cost: -1, upper: 5 });
  builder.equal(terms(open), sites);
  const model = builder.build();
  const cost = (values) => values.reduce((total, value, column) => total + value * model.cost[column], 0);
  return { cost, formulations: { whole: () => ({ model, decode: (values) => [...values] }) } };
}

const methodOf = (work, occasion) => ({
  settings: z.object({}),
  solve: (run) => withEarlyPlan(run, () => work(run), occasion),
});

it('a method that waits for a plan gets one, with the best continuous values and no bound', async () => {
  const waiting = methodOf(async (run) => {
    while (run.active() && run.best?.cost !== -2) await pause(0.02);
  });
  expect(await runMethod(waiting, problemWith(2))).toMatchObject({ cost: -2, bound: -Infinity });
});

it('a quick method sends no task', async () => {
  const { stats } = await runMethod(
    methodOf(async () => {}),
    problemWith(2),
  );
  expect(stats.tasks).toBe(0);
});

it.each([
  [2, 'feasible'],
  [3, 'no-solution'],
])('on one worker it comes before long tasks: %i sites are %s', async (sites, status) => {
  const holding = methodOf(async () => {}, { holdsWorker: true });
  expect(await runMethod(holding, problemWith(sites), { workers: 1 })).toMatchObject({ status });
});
