import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { stochastic } from '../../shared/kinds/models/stochastic/kind.ts';
import { costOfTree } from '../../shared/methods/nested-benders/index.ts';
import { flipSense, formulationOf } from '../../shared/methods/problem.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { withNames } from '../../shared/model/names.ts';
import { solveModel } from '../../shared/model/solve.ts';
import { checkInstance, checkPlan, generateInstance, problemOf, readInstance } from '../support/instances.ts';
import { randomTree, solveNestedAlone, writtenOut } from '../support/scenario-trees.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const runs = Number(process.env.LOTFAN_NUMERICS_SCALE ?? 1);
const forSeeds = (count, check) =>
  fc.assert(fc.asyncProperty(fc.noShrink(fc.nat()), check), { seed: 1, numRuns: runs * count });
const optimumOf = (program) => solveModel(formulationOf(problemOf(writtenOut(program))).model, { gap: 0 });

describe('against a deterministic equivalent written from the tables', { timeout: runs * 60_000 }, () => {
  it('the extensive form has its optimum', () =>
    forSeeds(8, async (seed) => {
      const program = randomTree(seed, ['continuous', 'integer']);
      const [expected, found] = [
        optimumOf(program),
        solveModel(problemOf(program).formulations.extensive().model, { gap: 0 }),
      ];
      expect(found.status).toBe(expected.status);
      if (found.values) expectClose(found.objective, expected.objective);
    }));

  it.each([['continuous'], ['binary']])('nested Benders alone proves it with %s variables', (type) =>
    forSeeds(8, async (seed) => {
      const program = randomTree(seed, [type]);
      const expected = optimumOf(program);
      const { status, cost, bound } = await solveNestedAlone(program, { workers: 1 + (seed % 3) });
      expect(status).toBe(expected.status === 'unbounded' ? 'no-solution' : expected.status);
      if (status !== 'optimal') return;
      expectClose(cost, expected.objective);
      expectClose(bound, expected.objective);
      expectClose(costOfTree(problemOf(program).scenarioTree().stages), expected.objective);
    }),
  );

  it('with any integers its plans and bounds hold', () =>
    forSeeds(5, async (seed) => {
      const program = randomTree(seed, ['continuous', 'integer', 'binary']);
      const { status, objective } = optimumOf(program);
      const { cost = Infinity, bound } = await solveNestedAlone(program);
      if (status === 'unbounded') return void expect(bound).toBe(-Infinity);
      expect(cost).toBeGreaterThanOrEqual(objective - 1e-5);
      expect(bound).toBeLessThanOrEqual(objective + 1e-5);
    }));

  it.each(['auto', 'benders'])('%s settles every program', (method) =>
    forSeeds(3, async (seed) => {
      const program = randomTree(seed, ['continuous', 'continuous', 'integer']);
      const expected = optimumOf(program);
      const { status, objective } = await solveInline(program, { method, gap: 1e-8, fanOut: 'always' });
      expect(status).toBe(expected.status);
      if (status === 'optimal') expectClose(flipSense(problemOf(program), objective), expected.objective, 1e-5);
    }),
  );
});

it('resumes from its cuts', async () => {
  const program = generateInstance(stochastic, 'small', 1, 'stages');
  const whole = await solveNestedAlone(program);
  const { state } = await solveNestedAlone(program, { checkpoints: true });
  const resumed = await solveNestedAlone(program, { resumed: state });
  expectClose(resumed.cost, whole.cost);
  expect(resumed.stats.cuts).toBeLessThan(whole.stats.cuts);
});

// Buy at 1, 2 and then 4, to meet a demand in the last stage.
const core = `NAME SHOP
ROWS
 N COST
 L CAP1
 L CAP2
 G NEED
COLUMNS
 X1 COST 1 CAP1 1
 X1 NEED 1
 X2 COST 2 CAP2 1
 X2 NEED 1
 X3 COST 4 NEED 1
RHS
 RHS CAP1 1 CAP2 10
 RHS NEED 5
ENDATA`;
const time = 'TIME SHOP\nPERIODS\n X1 CAP1 T1\n X2 CAP2 T2\n X3 NEED T3\nENDATA';

function read(stoch, timeFile = time) {
  const lines = stoch.split('; ').map((line) => (/^(INDEP|BLOCKS|SCENARIOS)/.test(line) ? line : ` ${line}`));
  const file = (name, text) => text && { name, bytes: Buffer.from(text) };
  const sibling = async (name) => file(name, { 'shop.cor': core, 'shop.tim': timeFile }[name]);
  return readInstance({ ...file('shop.sto', ['STOCH SHOP', ...lines, 'ENDATA'].join('\n')), sibling });
}

describe('SMPS', () => {
  // A demand of 1 or 9 (probability 0.25) costs 1 + 0.25 × 8 × 4 if it is learnt last, and half that much on top if a stage earlier.
  it.each([
    ['INDEP; RHS NEED 1 0.75; RHS NEED 9 0.25', 9],
    ['INDEP; RHS NEED 1 T3 0.75; RHS NEED 9 T3 0.25', 9],
    ['INDEP; RHS NEED 1 T2 0.75; RHS NEED 9 T2 0.25', 5],
    ['BLOCKS; BL B T3 0.75; RHS NEED 1; BL B T3 0.25; RHS NEED 9', 9],
    ['BLOCKS; BL B T2 0.75; RHS NEED 1; BL B T2 0.25; RHS NEED 9', 5],
    ['SCENARIOS; SC A ROOT 0.75 T1; RHS NEED 1; SC B A 0.25 T3; RHS CAP2 10 NEED 9', 9],
    ['SCENARIOS; SC A ROOT 0.75 T3; RHS NEED 1; SC B ROOT 0.25 T3; RHS NEED 9', 9],
    ['SCENARIOS; SC A ROOT 0.75 T1; RHS NEED 1; SC B A 0.25 T2; RHS NEED 9', 5],
    ['SCENARIOS; SC A ROOT 0.75 T1; RHS NEED 1 CAP2 4; SC B A 0.25 T2; RHS NEED 9', 7],
  ])('%s costs %d', async (stoch, expected) => {
    const result = await solveInline(await read(stoch));
    expect(result.status).toBe('optimal');
    expectClose(result.objective, expected);
  });

  it('says when it has to guess the stage of a block', async () => {
    const { notes } = await read('INDEP; RHS NEED 1 LAST 0.75; RHS NEED 9 LAST 0.25');
    expect(notes).toEqual([{ note: expect.stringContaining('no stage "LAST"') }]);
  });

  it.each([
    [
      'SCENARIOS; SC A ROOT 0.5 T1; SC B A 0.5 T3; RHS CAP2 3',
      time,
      'line 5: "CAP2" belongs to stage 2, but outcome "B" is known only from stage 3',
    ],
    ['SCENARIOS; SC A ROOT 1 LATER', time, 'line 3: expected the stage at which "A" branches, one of T1, T2, T3'],
    ['INDEP; RHS CAP2 1 T3 1', time, 'line 3: "CAP2" belongs to stage 2'],
    ['INDEP; X3 CAP2 1 1', time, 'line 3: "CAP2" is of stage 2, so it cannot hold "X3" of stage 3'],
    ['INDEP', time.replace('X3 NEED', 'X1 NEED'), 'shop.tim: line 5: its first column comes before'],
    ['INDEP', time.replace('T3', 'T2'), 'shop.tim: line 5: stage "T2" is listed twice'],
  ])('%s is refused at its line', async (stoch, timeFile, message) => {
    await expect(read(stoch, timeFile)).rejects.toThrow(message);
  });
});

describe('tables', () => {
  const tree = 'SCENARIOS; SC A ROOT 0.75 T1; RHS NEED 1; SC B A 0.25 T3; RHS NEED 9';

  it.each([
    [{ parent: 'C' }, '"C" is not an earlier outcome of "scenarios"'],
    [{ stage: undefined }, 'give the stage at which it leaves its parent'],
    [{ stage: 4 }, 'the last stage with a variable is 3'],
  ])('are refused with %j', async (cells, message) => {
    const program = await read(tree);
    const outcomes = program.outcomes.with(1, { ...program.outcomes[1], ...cells });
    expect(() => checkInstance({ ...program, outcomes })).toThrow(message);
  });

  it('give a first stage its true cost', async () => {
    expectClose(checkPlan(await read(tree), { values: [] }).objective, 2 + 0.25 * 8 * 4);
  });

  it('name the columns of the extensive form', async () => {
    const { model } = problemOf(await read(tree)).formulations.extensive();
    expect(withNames(model).columnNames).toEqual(['X1', 'X2[1]', 'X3[1]', 'X3[2]']);
  });

  it('cannot be sampled', async () => {
    const program = await read(tree);
    expect(() => problemOf(program, { samples: 10 })).toThrow('only a program of two stages can be sampled');
  });
});
