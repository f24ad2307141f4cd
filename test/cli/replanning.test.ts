import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandIn, scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const lotfan = commandIn(folder);
const read = (name) => readFileSync(join(folder, name), 'utf8');

writeFileSync(
  join(folder, 'week1.json'),
  JSON.stringify({
    kind: 'plant',
    periods: 3,
    start: '2027-01-04',
    products: [{ product: 'jam', holdingCost: 1, backlogCost: 5 }],
    machines: [{ machine: 'cooker', hours: 10 }],
    rates: [{ machine: 'cooker', product: 'jam', hoursPerUnit: 1 }],
    demand: [{ order: 'SO-1', product: 'jam', period: '2027-01-15', quantity: 14 }],
  }),
);
writeFileSync(join(folder, 'edited.csv'), 'Machine;Period;Product;Quantity\ncooker;1;jam;1\ncooker;2;jam;10\n');

test('an edited plan is checked, rolled on, started from and compared', async () => {
  const checked = await lotfan('check', 'week1.json', 'edited.csv', '--json', '--out', 'edited');
  expect(JSON.parse(checked.stdout)).toMatchObject({
    keepsRules: true,
    breakdown: { holding: 1, backlog: 30 },
    answers: { late: { rows: [{ order: 'SO-1', quantity: 3 }] } },
  });
  expect(read('edited/late.csv')).toContain('SO-1,jam,2027-01-15,3');
  const overwriting = await lotfan('check', 'week1.json', 'edited/lots.csv', '--out', 'edited');
  expect(overwriting).toMatchObject({ code: 2, stderr: expect.stringMatching(/holds the plan/) });

  await lotfan('roll', 'week1.json', 'edited/plan.xlsx', '--periods', 1, '--out', 'week2.xlsx', '--rest', 'rest.json');
  await lotfan('solve', 'week2.xlsx', '--start', 'rest.json', '--method', 'monolithic', '--workers', 1, '--out', 'two');
  const result = JSON.parse(read('two/result.json'));
  expect(result).toMatchObject({ objective: 15, details: { firstDay: '2027-01-11', start: { objective: 45 } } });

  const { stdout } = await lotfan('compare', 'two', result.job, '--out', 'both');
  expect(stdout).toContain('Both have the same data');
  expect(read('both/comparison.html')).toContain('2 plans side by side');
});
