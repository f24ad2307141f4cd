import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { exportedModel, modelFiles } from '../../shared/instances/exported-model.ts';
import { readSolution } from '../../shared/instances/solution-file.ts';
import { planFromSolution, solutionFile } from '../../shared/instances/solutions.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import { InputError } from '../../shared/support/errors.ts';
import { checkInstance, checkPlan, generateInstance, kindNamed, kinds, readInstance } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

it('names the columns of an export after the plant', () => {
  const instance = checkInstance(JSON.parse(readFileSync('examples/capacitated-lots.json', 'utf8')));
  const { model } = exportedModel(kindNamed(instance.kind), instance);
  expect(model.columnNames).toContain('setup[Tomato_soup,3]');
});

it.each(kinds.filter(({ solutions }) => !solutions))('the export of $name has no column without a name', (kind) => {
  const { model } = exportedModel(kind, generateInstance(kind, 'tiny', 1));
  expect(model.columnNames.filter((name) => /^[cx]\d*(\[|~|$)/.test(name)).slice(0, 3)).toEqual([]);
});

it.each(['mps', 'lp'])('a solution of the %s file, solved by its blocks, is a plan of the plant', async (format) => {
  const kind = kindNamed('capacitated-lots');
  const instance = generateInstance(kind, 'tiny', 1);
  const exported = exportedModel(kind, instance);
  const { model, structure } = modelFiles(exported, format);
  const plain = await readInstance({
    ...{ name: `plant.${format}`, bytes: Buffer.from(model) },
    structure: { name: 'plant.dec', bytes: Buffer.from(structure) },
  });
  const result = await solveInline(plain, { method: 'dantzig-wolfe' });
  const plan = planFromSolution(kind, instance, new Map(kindNamed('mip').solutions.valuesOf(result.plan)), {});
  const { objective, violations } = checkPlan(instance, plan);
  expect(violations).toEqual([]);
  expectClose(objective, (await solveInline(instance, { method: 'monolithic' })).objective, 2e-4);
  const again = planFromSolution(kind, instance, readSolution(solutionFile(exported, plan)), {});
  expectClose(checkPlan(instance, again).objective, objective);
});

const dialects = {
  HiGHS:
    'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3\n# Columns 2\nx 1\ny 2.5\n# Rows 1\nr 9\n',
  SCIP: 'solution status: optimal solution found\nobjective value:  3\nx   1 \t(obj:3)\ny   2.5 \t(obj:0)\n',
  CBC: 'Optimal - objective value 3.0\n      0 x   1   3\n      1 y   2.5   0\n',
  Gurobi: '# Objective value = 3\r\nx 1\r\ny 2.5e0\r\n',
  CPLEX:
    '<?xml version="1.0"?>\n<variables>\n <variable name="x" index="0" value="1"/>\n <variable name="y" index="1" value="2.5"/>\n</variables>',
};

it.each(Object.entries(dialects))('reads a solution of %s, and a damaged one soundly or not at all', (_, text) => {
  expect(Object.fromEntries(readSolution(text))).toEqual({ x: 1, y: 2.5 });
  const property = fc.property(fc.nat(text.length), fc.nat(8), fc.string({ maxLength: 4 }), (at, cut, put) => {
    try {
      return [...readSolution(text.slice(0, at) + put + text.slice(at + cut)).values()].every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
