import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { benders } from '../../../shared/methods/benders/benders.ts';
import { integersInMaster, untaggedInMaster } from '../../../shared/methods/benders/partition.ts';
import { loadHighs } from '../../../shared/model/highs.ts';
import { solveModel } from '../../../shared/model/solve.ts';

import { Random } from '../../../shared/support/random.ts';
import { expectClose } from '../../support/solve.ts';
import { asPartition, asScenarios, enumerate, extensiveForm, randomProgram } from './programs.ts';
import { runMethod } from './run.ts';

beforeAll(loadHighs);

function randomOptions(random) {
  const settings = {
    cuts: random.pick(['single', 'grouped', 'multi']),
    groups: 2,
    stabilisation: random.pick(['in-out', 'none']),
    pareto: random.chance(0.5),
    patience: random.pick([1, 10]),
    quorum: random.pick([0.5, 1]),
    master: random.pick(['tree', 'resolve']),
    subtrees: random.pick(['always', 'never']),
  };
  // Without a trip to pay for, every round goes out in waves.
  const roundTrip = settings.patience === 1 ? 0 : 1;
  return { settings, roundTrip, workers: random.integer(1, 3), delay: () => random.pick([0, 0, 3]) };
}

function monolithic(program) {
  // HiGHS's presolve is known to get some tiny MIPs wrong.
  const { status, objective } = solveModel(extensiveForm(program), { gap: 0, seconds: 1 }, { presolve: 'off' });
  fc.pre(status !== 'limit');
  return status === 'unbounded' ? -Infinity : objective;
}

const statusFor = (optimum) => ({ Infinity: 'infeasible', '-Infinity': 'unbounded' })[optimum] ?? 'optimal';

/** Checks `view` of random programs against `reference`, and that the programs had each of `statuses`. */
async function expectAgreement(shape, view, reference, statuses) {
  const seen = new Set();
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
    const random = new Random(seed);
    const program = randomProgram(random, shape);
    const optimum = reference(program);
    const { status, cost } = await runMethod(benders, view(program), randomOptions(random));
    expect(status).toBe(statusFor(optimum));
    if (status === 'optimal') expectClose(cost, optimum, 1e-5);
    seen.add(status);
  });
  await fc.assert(property, { seed: 5, numRuns: 80 });
  expect([...seen].sort()).toEqual(statuses);
}

const all = ['infeasible', 'optimal', 'unbounded'];
const bounded = ['infeasible', 'optimal'];
const split = (choose) => (program) => {
  const model = extensiveForm(program);
  return asPartition(model, choose(model));
};
const byScenario = split((model) => untaggedInMaster(model, 'scenario'));

describe('Benders agrees with the monolithic model', () => {
  it('on linear programs', () => expectAgreement({ open: 0.5 }, asScenarios, monolithic, all));
  it('with integers in the first stage', () =>
    expectAgreement({ first: 'mixed', open: 0.4 }, asScenarios, monolithic, all));
  it('with a binary first stage and mixed recourse', () =>
    expectAgreement({ first: 'binary', second: 'mixed', open: 0.5 }, asScenarios, monolithic, all));
  it('on a MIP with its integers in the master', () =>
    expectAgreement({ first: 'mixed', second: 'mixed', open: 0.4 }, split(integersInMaster), monolithic, all));
});

describe('Benders agrees with enumeration', () => {
  it('by integer L-shaped cuts', () =>
    expectAgreement({ first: 'binary', second: 'integer' }, asScenarios, enumerate, bounded));
  it('on a MIP split by tag, with binary links', () =>
    expectAgreement({ first: 'binary', second: 'integer' }, byScenario, enumerate, bounded));
  it('on a MIP split by tag, with general links', () =>
    expectAgreement({ first: 'integer', second: 'integer' }, byScenario, enumerate, bounded));
});

it('never passes relaxed recourse off as exact', async () => {
  let gaps = 0;
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const program = randomProgram(random, { first: 'integer', second: 'integer' });
    const optimum = enumerate(program);
    const {
      status,
      cost = Infinity,
      bound,
      notes,
    } = await runMethod(benders, asScenarios(program), randomOptions(random));
    expect(bound).toBeLessThanOrEqual(optimum + 1e-6);
    expect(cost).toBeGreaterThanOrEqual(optimum - 1e-6);
    if (status !== 'feasible') continue;
    expect(notes.join()).toMatch(/only if the first stage is binary/);
    gaps++;
  }
  expect(gaps).toBeGreaterThan(0);
});

it('gives a round up once its point cannot be the best, and still finds the optimum', async () => {
  let skipped = 0;
  for (let seed = 0; seed < 40; seed++) {
    const program = randomProgram(new Random(seed), {});
    const solve = (roundTrip) =>
      runMethod(benders, asScenarios(program), { workers: 1, roundTrip, settings: { stabilisation: 'none' } });
    const [whole, inWaves] = [await solve(1), await solve(0)];
    expect(inWaves.status).toBe(whole.status);
    if (whole.status === 'optimal') expectClose(inWaves.cost, whole.cost, 1e-5);
    skipped += inWaves.stats.skippedBatches ?? 0;
  }
  expect(skipped).toBeGreaterThan(0);
});
