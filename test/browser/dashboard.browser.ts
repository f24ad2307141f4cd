import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { unzipSync } from 'fflate';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { commandIn, scratchFolder } from '../support/command.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { serveWith } from '../support/server.ts';

const folder = scratchFolder();
const lotfan = commandIn(folder);
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((path) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(path, name)))
    .find(existsSync);

const session = {};
beforeAll(async () => {
  expect(executablePath, 'install Chromium, or set CHROMIUM to its path').toBeDefined();
  session.server = await serveWith(lotfan);
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  session.browser = await chromium.launch({ executablePath, args });
});
afterAll(async () => {
  await session.browser?.close();
  await session.server?.stop();
});

beforeEach(async () => {
  const { browser, server } = session;
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const mishaps = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && mishaps.push(message.text()));
  page.on('request', (request) => request.url().startsWith(server.url) || mishaps.push(request.url()));
  await page.goto(server.url);
  Object.assign(session, { page, mishaps });
});
afterEach(async () => {
  await session.page.close();
  expect(session.mishaps).toEqual([]);
});

async function picture(name) {
  const { LOTFAN_SCREENSHOTS: target } = process.env;
  if (target) await session.page.screenshot({ path: join(target, `${name}.png`), fullPage: true });
}

const button = (name) => session.page.getByRole('button', { name });
const link = (name) => session.page.getByRole('link', { name });
const state = (name) => session.page.locator(`.toolbar .badge.${name}`).waitFor();
const drop = (name, text) =>
  session.page.setInputFiles('[name=files]', { name, mimeType: 'text/plain', buffer: Buffer.from(text) });

it('solves an example, and gives its report and its plan', async () => {
  const { page } = session;
  await page.check('[name=example][value=cutting-stock]');
  await page.selectOption('[name=method]', 'dantzig-wolfe');
  await picture('form');
  await button('Solve').click();
  await state('finished');
  expect(await page.locator('.tiles').innerText()).toContain('Optimal');
  await picture('finished');

  for (const [name, entry] of [
    ['Plan for Excel', 'xl/workbook.xml'],
    ['Plan as CSV', 'patterns.csv'],
  ]) {
    const [download] = await Promise.all([page.waitForEvent('download'), link(name).click()]);
    expect(Object.keys(unzipSync(readFileSync(await download.path())))).toContain(entry);
  }
  const [report] = await Promise.all([page.waitForEvent('popup'), link('Open the report').click()]);
  await report.locator('figure svg').first().waitFor();
  expect(await report.title()).toContain('cutting-stock example');
});

it('shows a dropped file converging, stops it, goes on and deletes it', async () => {
  const { page } = session;
  const name = '<img src=x onerror=alert(1)> usine été.json';
  await drop(name, JSON.stringify(generateInstance(kindNamed('parallel-lines'), 'medium', 1)));
  await page.selectOption('[name=method]', 'search');
  await page.fill('[name=timeLimit]', '600');
  await page.fill('[name=workers]', '1');
  await button('Solve').click();
  const curve = page.locator('figure [aria-label=line] path').first();
  const before = await curve.getAttribute('d');
  await expect.poll(() => curve.getAttribute('d'), { timeout: 30_000 }).not.toBe(before);
  expect(await page.locator('h1').innerText()).toBe(name);
  await picture('running');

  await button('Stop and keep the best plan').click();
  await state('cancelled');
  await link('Plan for Excel').waitFor();
  await button('Solve 60 s more').click();
  await button('Stop and keep the best plan').click();
  await state('cancelled');

  await link('Jobs').click();
  await link(name).waitFor();
  await picture('jobs');
  await link(name).click();
  page.once('dialog', (dialog) => dialog.accept());
  await button('Delete').click();
  await page.waitForURL(`${session.server.url}/`);
  expect(await link(name).count()).toBe(0);
});

it('says what is wrong with a file before anything is solved', async () => {
  const { page } = session;
  await button('Solve').click();
  await page.getByRole('alert').getByText('Choose a file or an example first.').waitFor();
  await drop('plant.json', '{\n"kind": "parallel-lines",\n}');
  await page
    .getByRole('alert')
    .getByText(/plant.json: .*not valid JSON/)
    .waitFor();
  await picture('bad-file');
});

it('reads CSV tables that are dropped together', async () => {
  const { page } = session;
  await lotfan('export', join(process.cwd(), 'examples/capacitated-lots.json'), '--out', 'tables');
  await page.setInputFiles(
    '[name=files]',
    readdirSync(join(folder, 'tables')).map((name) => join(folder, 'tables', name)),
  );
  await expect.poll(() => page.inputValue('[name=kind]'), { timeout: 30_000 }).toBe('capacitated-lots');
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
  await picture('benchmarks');
  await link('Cutting methods').click();
  await state('finished');
  expect(await page.locator('table').first().innerText()).toMatch(
    /dantzig-wolfe[\s\S]*monolithic|monolithic[\s\S]*dantzig-wolfe/,
  );
  expect(await page.locator('figure > svg').count()).toBeGreaterThan(0);
  await picture('benchmark');
});
