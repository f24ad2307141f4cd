import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { patiently, screens, useDashboard } from './session.ts';

const { session, button, link, state, choose, look } = useDashboard(
  '--jobs',
  2,
  '--plugin',
  resolve('examples/plugin/kind.ts'),
);
const endless = generateInstance(kindNamed('parallel-lines'), 'medium', 1);
const quick = { kind: 'cutting-stock', stock: [{ width: 10 }], orders: [{ width: 5, demand: 2 }] };

async function solved(instance, name, options = {}) {
  const { id } = await session.client.submit(instance, { workers: 1, ...options }, { name });
  await session.client.follow(id);
  return id;
}

it('solves an example, and gives its report and its plan', async () => {
  const { page } = session;
  await page.check('[name=example][value=cutting-stock]');
  await page.selectOption('[name=method]', 'dantzig-wolfe');
  await look('form');
  await button('Solve').click();
  await state('optimal');
  expect(await page.locator('.tiles').innerText()).toContain('Optimal');
  await look('finished');

  for (const [name, file, entry] of [
    ['Plan for Excel', 'plan.xlsx', 'xl/workbook.xml'],
    ['Plan as CSV', 'plan.zip', 'cutList.csv'],
    ['Result as JSON', 'result.json'],
  ]) {
    const [download] = await Promise.all([page.waitForEvent('download'), link(name).click()]);
    expect(download.suggestedFilename()).toBe(`cutting-stock example ${file}`);
    if (entry) expect(Object.keys(unzipSync(readFileSync(await download.path())))).toContain(entry);
  }
  const [list] = await Promise.all([page.waitForEvent('popup'), link('Print the cut list').click()]);
  expect(await list.locator('table').innerText()).toMatch(/stock Jumbo 2500[\s\S]*Harbour Press\s+880/);
  await look('cut-list', list);
  const [report] = await Promise.all([page.waitForEvent('popup'), link('Open the report').click()]);
  await report.locator('figure svg').first().waitFor();
  const stockUsed = (shown) => shown.locator('section', { hasText: 'Stock used' });
  for (const shown of [page, report]) {
    await stockUsed(shown).getByRole('button', { name: 'rolls' }).click();
    expect(await stockUsed(shown).locator('td').first().innerText()).toBe('Offcut 1800');
  }
  expect(await report.title()).toContain('cutting-stock example');
});

it('shows a dropped file converging, stops it, goes on and deletes it', async () => {
  const { page } = session;
  const name = '<img src=x onerror=alert(1)> usine été.json';
  await choose(name, JSON.stringify(endless));
  await page.selectOption('[name=method]', 'search');
  await page.fill('[name=timeLimit]', '600');
  await page.fill('[name=workers]', '1');
  await button('Solve').click();
  const curve = page.locator('figure [aria-label=line] path').first();
  const before = await curve.getAttribute('d');
  await expect.poll(() => curve.getAttribute('d'), { timeout: 30_000 }).not.toBe(before);
  expect(await page.locator('h1').innerText()).toBe(name);
  await look('running');

  await button('Stop and keep the best plan').click();
  await state('cancelled');
  const [download] = await Promise.all([page.waitForEvent('download'), link('Plan for Excel').click()]);
  expect(download.suggestedFilename()).toBe('img src=x onerror=alert(1) usine été plan.xlsx');
  await button('Solve 60 s more').click();
  await button('Stop and keep the best plan').click();
  await state('cancelled');

  await link('Jobs').click();
  await link(name).waitFor();
  await look('jobs');
  await link(name).click();
  page.once('dialog', (dialog) => dialog.accept());
  await button('Delete').click();
  await page.waitForURL(`${session.server.url}/`);
  expect(await link(name).count()).toBe(0);
});

it('keeps focus, ticks and scroll position while the list of jobs changes', async () => {
  const { page, client } = session;
  const name = 'Northgate bottling, week 12 with overtime.xlsx';
  await solved(quick, name);
  const { id } = await client.submit(endless, { method: 'search', workers: 1, timeLimit: 600 }, { name: 'Endless' });
  try {
    await page.setViewportSize(screens.phone);
    await page.reload();
    const { width, height } = await link(name).boundingBox();
    expect([width > 150, height < 70]).toEqual([true, true]);
    await page.getByLabel(`Compare ${name}`).check();
    await page.keyboard.press('Tab');
    const list = page.locator('#jobs .scroll');
    const place = () => list.evaluate(({ scrollLeft }) => [scrollLeft, document.activeElement.textContent]);
    await list.evaluate((box) => box.scrollTo(120, 0));
    const row = page.locator('tr', { hasText: 'Endless' });
    const before = await row.innerText();
    await expect.poll(() => row.innerText(), patiently).not.toBe(before);
    await solved(quick, 'Newcomer');
    await link('Newcomer').waitFor();
    expect(await place()).toEqual([120, name]);
    expect(await page.getByLabel(`Compare ${name}`).isChecked()).toBe(true);
    expect(await page.locator('.job a').allInnerTexts()).toEqual((await client.list()).jobs.map((job) => job.name));
    await page.keyboard.press('Enter');
    await state('optimal');
  } finally {
    await client.cancel(id);
  }
});

it("starts from a job's plan, and compares the two", async () => {
  const { page } = session;
  const plant = generateInstance(kindNamed('plant'), 'tiny', 1);
  await page.goto(`/dashboard/jobs/${await solved(plant, 'Monday')}`);
  await look('plant');
  await link('Start from this plan').click();
  const rush = { ...plant.demand.at(-1), order: 'Rush', quantity: 1 };
  await choose('Tuesday.json', JSON.stringify({ ...plant, demand: [...plant.demand, rush] }));
  await page.getByText('Read as plant').waitFor();
  await page.fill('[name=freeze]', '1');
  await look('start');
  await button('Solve').click();
  await link('Plan for Excel').waitFor();
  await page.getByText('The start plan is frozen in period 1').first().waitFor();

  await link('Jobs').click();
  await page.getByLabel('Compare Monday').check();
  await button('Compare').click();
  await page.locator('#compare-hint.wanting').waitFor();
  await page.getByLabel('Compare Tuesday.json').check();
  await button('Compare').click();
  await page.getByText('2 plans side by side').waitFor();
  expect(await page.locator('.tiles dt').allInnerTexts()).toEqual(['A: Monday', 'B: Tuesday.json']);
  await look('comparison');
});

it('shows no job without a plan in green, and cuts what it can when told to', async () => {
  const { page } = session;
  const stock = [{ stock: 'Bar', width: 100, available: 1 }];
  const short = { kind: 'cutting-stock', stock, orders: [{ order: 'Leg', width: 40, demand: 3 }] };
  await page.goto(`/dashboard/jobs/${await solved(short, 'Short')}`);
  const [red, green] = await page
    .locator('.toolbar .badge')
    .evaluate((badge) => getComputedStyle(badge).color.match(/\d+/g).map(Number));
  expect(red).toBeGreaterThan(green);
  expect(await link('Start from this plan').count()).toBe(0);
  await look('infeasible');

  await link('Jobs').click();
  await choose('short.json', JSON.stringify(short));
  await page.getByText('Name and settings').click();
  await page.getByText('cut what it allows').waitFor();
  await page.fill('[name=name]', 'As far as it goes');
  await page.fill('[name=settings]', 'partial=true');
  await look('settings');
  await button('Solve').click();
  await page.getByRole('heading', { name: 'Left uncut' }).waitFor();
  expect(await page.locator('h1').innerText()).toBe('As far as it goes');
});

it("solves a plugin's kind like any other", async () => {
  const { page, client } = session;
  const { name } = (await client.kinds()).find((kind) => !kindNamed(kind.name));
  await page.check(`[name=example][value=${name}]`);
  await page.selectOption('[name=method]', 'dantzig-wolfe');
  await button('Solve').click();
  await state('optimal');
  await look('plugin');
  const [download] = await Promise.all([page.waitForEvent('download'), link('Plan for Excel').click()]);
  expect(download.suggestedFilename()).toBe(`${name} example plan.xlsx`);
  await link('Jobs').click();
  await page.setInputFiles('#files', 'examples/plugin/instance.json');
  await page.getByText(`Read as ${name}`).waitFor();
});

it.each(['/nowhere', '/dashboard/jobs/none', '/jobs/none'])('has a page for the address %s', async (path) => {
  const { page, server } = session;
  expect((await page.goto(path)).status()).toBe(404);
  await look('not-found');
  await link('Back to the jobs').click();
  await button('Solve').waitFor();
  const asProgram = await fetch(server.url + path);
  expect(/json/.test(asProgram.headers.get('content-type'))).toBe(!path.startsWith('/dashboard'));
});

it('speaks of no bound under a chart that has none', async () => {
  const { page } = session;
  await page.goto(`/dashboard/jobs/${await solved(endless, 'Heuristic', { method: 'search', timeLimit: 3 })}`);
  const chart = page.locator('section', { has: page.getByRole('heading', { name: /^Cost.* over time/ }) });
  expect(await chart.locator('[aria-label=line] path').count()).toBe(1);
  expect(await chart.innerText()).not.toMatch(/and bound|two lines|between|meet/);
});

it("compares a benchmark's methods", async () => {
  const { page } = session;
  const suite = {
    name: 'Cutting methods',
    instances: [{ generate: 'cutting-stock', size: 'tiny', seeds: [1, 2, 3] }],
    methods: ['dantzig-wolfe', 'monolithic'],
    options: { timeLimit: 20, workers: 1 },
  };
  expect(
    (await fetch(`${session.server.url}/benchmarks`, { method: 'POST', body: JSON.stringify(suite) })).status,
  ).toBe(202);
  await link('Benchmarks').click();
  await link('Cutting methods').waitFor();
  await look('benchmarks');
  await link('Cutting methods').click();
  await state('finished');
  expect(await page.locator('table').first().innerText()).toMatch(
    /dantzig-wolfe[\s\S]*monolithic|monolithic[\s\S]*dantzig-wolfe/,
  );
  expect(await page.locator('figure > svg').count()).toBeGreaterThan(0);
  await look('benchmark');
});
