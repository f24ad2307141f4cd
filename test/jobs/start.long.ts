import { expect, test } from 'vitest';
import { readPlan } from '../../shared/instances/read-plan.ts';
import { compare } from '../../shared/report/comparison/comparison.ts';
import { planWorkbook } from '../../shared/report/plan-files.ts';
import { generateInstance, kinds } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

test.each(kinds)('$name starts from its own workbook, and survives the plan of other data', async (kind) => {
  const [instance, other] = [1, 2].map((seed) => generateInstance(kind, 'tiny', seed));
  const quickly = { gap: 0.5, workers: 1 };
  const first = await solveInline(instance, quickly);
  const file = { name: 'plan.xlsx', bytes: await planWorkbook(kind, first) };
  const start = await readPlan(kind, instance, file, { isEarlier: true });
  expectClose((await solveInline(instance, { timeLimit: 1e-6, start })).objective, first.objective);

  const second = await solveInline(other, { ...quickly, start }).catch((error) => {
    expect(error.message).toMatch(/no row of it fits/);
    return solveInline(other, quickly);
  });
  expect(second.plan).not.toBeNull();
  const scenarios = [
    { name: 'first', instance, result: first },
    { name: 'second', instance: other, result: second },
  ];
  expect(compare(kind, scenarios, true).trials).toHaveLength(2);
});
