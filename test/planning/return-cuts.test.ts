import { beforeAll, expect, it } from 'vitest';
import { rootCuts } from '../../shared/methods/cut-and-branch.ts';
import { formulationOf } from '../../shared/methods/problem.ts';
import { withInequalities } from '../../shared/model/extend.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { relaxed } from '../../shared/model/model.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { runMethod } from '../methods/benders/run.ts';
import { generateInstance, kindNamed, problemOf, readInstanceFile } from '../support/instances.ts';
import { expectClose } from '../support/solve.ts';

beforeAll(loadHighs);

const drinks = () => problemOf(generateInstance(kindNamed('soft-drinks'), 'medium', 1));

async function rootOf(problem, cuts, options = {}) {
  let found: unknown;
  const solve = async (run) => {
    found = await rootCuts(run, 20, { cuts, stop: 'bound' });
  };
  const { bound, stats } = await runMethod({ settings: { parse() {} }, solve }, problem, options);
  return { cuts: found, bound, stats };
}

it('lifts the bound beyond the subtour rows, and costs no plan anything', async () => {
  const problem = problemOf(await readInstanceFile('examples/parallel-lines.json'));
  const { cuts, bound } = await rootOf(problem, 'subtours,returns');
  expect(bound).toBeGreaterThan((await rootOf(problem, 'subtours')).bound * 1.001);

  const { model, encode } = formulationOf(problem);
  const random = new Random(1);
  const walker = problem.landscape.enter(undefined, random);
  for (const _ of range(8)) {
    for (const _ of range(1000)) walker.step(random, 1.002 * walker.cost);
    const values = encode(walker.plan());
    const [lower, upper] = [model.lower, model.upper].map((side) =>
      side.map((own, column) => (model.integer[column] ? values[column] : own)),
    );
    const fixed = relaxed({ ...model, lower, upper });
    const { status, objective } = solveModel(fixed);
    expect(status).toBe('optimal');
    expectClose(solveModel(withInequalities(fixed, cuts)).objective, objective);
  }
});

it('reaches the same bound when the workers separate', async () => {
  // A trip that takes less than no time makes every separation worth sending out.
  const [inPlace, fanned] = [
    await rootOf(drinks(), 'subtours'),
    await rootOf(drinks(), 'subtours', { roundTrip: -10 }),
  ];
  expect(fanned.stats.tasks).toBeGreaterThan(inPlace.stats.tasks + 4);
  expectClose(fanned.bound, inPlace.bound, 1e-3);
});
