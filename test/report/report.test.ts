import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { checkedPlan } from '../../shared/instances/instance.ts';
import { readPlanSheets } from '../../shared/instances/read-sheets.ts';
import { scriptTag } from '../../shared/report/page.ts';
import { planWorkbook, planZip } from '../../shared/report/plan-files.ts';
import { renderReport } from '../../shared/report/report.ts';
import { timelinePicture } from '../../shared/report/solve-pictures.ts';
import { commandIn, scratchFolder } from '../support/command.ts';
import { generateInstance, kindNamed, kinds, withKind } from '../support/instances.ts';
import { awkwardNames, plantWith } from '../support/names.ts';
import { solveInline } from '../support/solve.ts';

async function solved(instance, name = 'plant') {
  const result = await solveInline(instance, { method: 'monolithic' });
  return { result, page: renderReport({ name, kind: kindNamed(instance.kind), instance, result, events: [] }) };
}

/** What must hold of the answer tables of any plan that keeps the rules. */
function expectSoundAnswers(kind, { answers = {}, breakdown }) {
  const { balance, late, load } = answers;
  if ('demand' in kind.instance.tables) expect(balance.rows.length * late.columns.length).toBeGreaterThan(0);
  expect(Object.keys(answers).filter((name) => name in kind.plan.tables)).toEqual([]);
  if (breakdown.backlog > 0) expect(late.rows, JSON.stringify(breakdown)).not.toEqual([]);
  if (!load) return;
  expect(load.rows.some(({ production }) => production > 0)).toBe(true);
  // A bottling line may change over while it is not staffed, and a plant has overtime.
  if (!['bottling-shifts', 'plant'].includes(kind.name))
    expect(load.rows.filter(({ percent }) => percent > 100)).toEqual([]);
}

it.each(kinds)('$name has a picture of its plan, and the plan reads back from its files', async (kind) => {
  const instance = generateInstance(kind, 'tiny', 1);
  const { result, page } = await solved(instance);
  const [first] = parseHTML(page).document.querySelectorAll('figure > svg');
  expect(first.getAttribute('aria-label')).toBe(kind.pictures(instance, result.plan)[0].title);
  expect(first.querySelectorAll('rect, path').length).toBeGreaterThan(0);
  expect(page.replace(String(scriptTag), '').match(/NaN|undefined|Infinity|>[^<]*\.\d{8}/g)).toBeNull();
  expectSoundAnswers(kind, result);
  for (const bytes of [await withKind(planWorkbook)(result), withKind(planZip)(result)]) {
    expect(await readPlanSheets(kindNamed(instance.kind), bytes, instance)).toEqual(
      checkedPlan(kind, instance, result.plan),
    );
  }
});

it('keeps names as text, and loads nothing', async () => {
  const { page } = await solved(plantWith(awkwardNames), '</title><img src=x onerror=alert(1)>');
  expect(page.replace(String(scriptTag), '')).not.toMatch(/<script|<img|<link|url\((?!#)/);
  const legend = [...parseHTML(page).document.querySelectorAll('.legend li')].map((entry) => entry.textContent);
  expect(legend).toEqual(expect.arrayContaining(awkwardNames));
});

it('draws lots and changeovers to the scale of their period, and stock less backlog', () => {
  const instance = {
    ...plantWith(['A', 'B']),
    machines: [{ machine: 'M', hours: 10 }],
    rates: ['A', 'B'].map((product) => ({ machine: 'M', product, hoursPerUnit: 0.25 })),
    changeovers: [{ machine: 'M', from: 'A', to: 'B', hours: 2.5, cost: 1 }],
  };
  const lots = [
    { machine: 'M', period: 1, product: 'A', quantity: 40 },
    { machine: 'M', period: 2, product: 'B', quantity: 20 },
  ];
  const [schedule, stock] = kindNamed('parallel-lines').pictures(instance, { lots });
  expect(schedule.spans.map(({ name, start, end }) => [name, start, end])).toEqual([
    ['A', 0, 1],
    ['changeover', 1, 1.25],
    ['B', 1.25, 1.75],
  ]);
  expect(stock.layers.map(({ values }) => values)).toEqual([
    [40, 0],
    [0, -20],
  ]);
});

it('gives overlapping tasks a lane each', () => {
  const round = (way, ...times) => ({
    task: 't',
    method: 'm',
    way,
    packs: times.map(([sent, back]) => ({ sent, back, count: 1, seconds: 1 })),
  });
  const { lanes, spans } = timelinePicture([
    round('map', [0, 2], [0.5, 1]),
    round('call', [1, 3]),
    round('in-place', [2, 3]),
  ]);
  expect(spans.map(({ lane }) => lanes[lane])).toEqual(['worker 1', 'worker 2', 'worker 2', 'orchestrator']);
});

describe('the command', () => {
  const folder = scratchFolder();
  const lotfan = commandIn(folder);

  it('writes a template that is the example', async () => {
    expect((await lotfan('template', 'parallel-lines', '--out', 'new.xlsx')).code).toBe(0);
    expect((await lotfan('export', 'new.xlsx', '--out', 'new.json')).code).toBe(0);
    const [copy, example] = [join(folder, 'new.json'), resolve('examples/parallel-lines.json')].map((path) =>
      JSON.parse(readFileSync(path, 'utf8')),
    );
    expect(copy).toMatchObject(example);
  });

  it('solves a folder of CSV files, and writes a plan that it can check', async () => {
    await lotfan('generate', 'parallel-lines', '--size', 'tiny', '--out', 'tables');
    expect((await lotfan('solve', 'tables', '--method', 'monolithic', '--workers', 1, '--out', 'out')).code).toBe(0);
    const missing = ['result.json', 'lots.csv', 'plan.xlsx', 'report.html'].filter(
      (name) => !existsSync(join(folder, 'out', name)),
    );
    expect(missing).toEqual([]);
    expect((await lotfan('check', 'tables', 'out/plan.xlsx')).stdout).toMatch(/keeps every rule/);
  });
});
