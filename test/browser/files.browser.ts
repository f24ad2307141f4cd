import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { writeWorkbook } from '../../shared/tables/write-workbook.ts';
import { patiently, screens, useDashboard } from './session.ts';

const { session, button, link, state, alerted, choose, look } = useDashboard();
const tables = join(session.folder, 'Saw week 12');
const tray = () => session.page.locator('#tray span').allInnerTexts();
const read = (kind) => session.page.getByText(`Read as ${kind}`).waitFor();

beforeAll(() => {
  mkdirSync(join(tables, 'last week'), { recursive: true });
  writeFileSync(join(tables, 'stock.csv'), 'stock,width,kerf\nBar,1000,3\n');
  writeFileSync(join(tables, 'orders.csv'), 'order,width,demand,foreman\nLeg,250,8,Ada\n');
  writeFileSync(join(tables, 'last week/orders.csv'), 'order,width,demand\nRail,900,20\n');
  writeFileSync(join(tables, '.DS_Store'), '');
  writeFileSync(join(tables, 'drawing.pdf'), '%PDF-1.7\n');
});

/** As from the desktop, so that the page gets entries of the real file system. */
async function drop(...files) {
  const devtools = await session.page.context().newCDPSession(session.page);
  const at = { x: 200, y: 300, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver', 'drop']) await devtools.send('Input.dispatchDragEvent', { type, ...at });
}

async function saveWorkbook(path, demand) {
  const stock = {
    name: 'stock',
    rows: [
      ['stock', 'width'],
      ['Bar', 1000],
    ],
  };
  const orders = {
    name: 'orders',
    rows: [
      ['order', 'width', 'demand'],
      ['Leg', 500, demand],
    ],
  };
  writeFileSync(path, await writeWorkbook([stock, orders]));
  // A browser tells a changed file by its time, which may be coarse.
  const saved = new Date(Date.now() + (typeof demand === 'number' ? 60_000 : 0));
  utimesSync(path, saved, saved);
}

it('takes tables one by one, and shows what it passed over before and after solving', async () => {
  const { page } = session;
  await drop(join(tables, 'stock.csv'));
  await alerted(/orders/);
  await look('first-table');
  await drop(join(tables, 'orders.csv'));
  await read('cutting-stock');
  expect(await tray()).toEqual(['stock.csv', 'orders.csv']);
  expect(await page.locator('#reader-notes').innerText()).toContain('foreman');
  await look('tables');

  await button('Remove orders.csv').click();
  await alerted(/orders/);
  await page.setInputFiles('#files', join(tables, 'orders.csv'));
  await button('Solve').click();
  await state('optimal');
  expect(await page.locator('h1').innerText()).toMatch(/^cutting-stock with /);
  const note = await page
    .getByText(/foreman/)
    .first()
    .boundingBox();
  expect(note.y).toBeLessThan((await page.locator('figure').first().boundingBox()).y);
  await look('notes');
});

it.each([
  ['dropped', () => drop(tables)],
  ['chosen', () => session.page.setInputFiles('#folder', tables)],
])('takes a folder that is %s, and names the job after it', async (_, give) => {
  const { page } = session;
  await choose('older.csv', 'a,b\n');
  await give();
  await read('cutting-stock');
  expect((await tray()).sort()).toEqual(['drawing.pdf', 'orders.csv', 'stock.csv']);
  await button('Solve').click();
  await state('optimal');
  expect(await page.locator('h1').innerText()).toBe('Saw week 12');
  expect(await page.locator('.notes').innerText()).toContain('and not drawing.pdf');
  expect(await page.locator('.tiles dd').nth(1).innerText()).toBe('3.00');
  const [download] = await Promise.all([page.waitForEvent('download'), link('Plan for Excel').click()]);
  expect(download.suggestedFilename()).toBe('Saw week 12 plan.xlsx');
});

it('takes a model and its structure one by one, and lets a workbook replace both', async () => {
  await choose('model.dec', 'NBLOCKS\n1\nBLOCK 1\na\n');
  await alerted('add the model too');
  await choose('model.lp', 'Maximize\n obj: x\nSubject To\n a: x <= 4\nEnd\n');
  await read('mip');
  expect(await tray()).toEqual(['model.dec', 'model.lp']);
  await saveWorkbook(join(session.folder, 'other.xlsx'), 2);
  await drop(join(session.folder, 'other.xlsx'));
  await read('cutting-stock');
  expect(await tray()).toEqual(['other.xlsx']);
});

it('reads a dropped workbook anew after it was corrected', async () => {
  const path = join(session.folder, 'dropped.xlsx');
  await saveWorkbook(path, 'many');
  await drop(path);
  await alerted(/many/);
  await saveWorkbook(path, 4);
  await button('Solve').click();
  await state('optimal');
  expect(await session.page.locator('.tiles dd').nth(1).innerText()).toBe('2.00');
});

it('asks again for a chosen workbook that was corrected', async () => {
  const path = join(session.folder, 'chosen.xlsx');
  await saveWorkbook(path, 'many');
  await session.page.setInputFiles('#files', path);
  await alerted(/many/);
  await saveWorkbook(path, 4);
  await button('Solve').click();
  await alerted(/chosen.xlsx: this has been saved.*Choose it again/);
  await session.page.setInputFiles('#files', path);
  await read('cutting-stock');
});

it('names a file as what it is, without a word of flags', async () => {
  await session.lotfan('solve', resolve('examples/cutting-stock.json'), '--workers', 1, '--out', 'out');
  const plan = readFileSync(
    join(
      session.folder,
      'out',
      readdirSync(join(session.folder, 'out')).find((name) => name.endsWith('.xlsx')),
    ),
  );
  for (const [name, content, message] of [
    ['orders.pdf', '%PDF-1.7\n', /orders.pdf: this is a PDF/],
    ['plan.xlsx', plan, /plan.xlsx: this is a .*plan/],
    ['plant.json', '{\n"kind": "parallel-lines",\n}', /plant.json: .*not valid JSON/],
    ['bare.json', '{}', /bare.json: .*under Kind/],
    ['numbers.dat', '1 2 3\nfour', /numbers.dat: .*under Kind/],
    ['list.csv', 'a,b\n1,2\n', /under Kind/],
  ]) {
    await choose(name, content);
    await alerted(message);
    await look(`refused-${name.replace('.', '-')}`);
  }
});

it('scrolls an error into view', async () => {
  const { page } = session;
  await page.setViewportSize(screens.phone);
  await button('Solve').click();
  await alerted('Choose a file or an example first.');
  await page.evaluate(() => scrollTo(0, 0));
  await choose('orders.pdf', '%PDF-1.7\n');
  await alerted('PDF');
  const { y, height } = await page.getByRole('alert').boundingBox();
  expect([y >= 0, y + height <= screens.phone.height]).toEqual([true, true]);
});

it("keeps the method when the files change, and holds an example's kind", async () => {
  const { page } = session;
  await page.check('[name=example][value=cutting-stock]');
  expect([await page.inputValue('[name=kind]'), await page.isDisabled('[name=kind]')]).toEqual(['cutting-stock', true]);
  await page.selectOption('[name=method]', 'dantzig-wolfe');
  for (const kind of ['capacitated-lots', 'cutting-stock']) {
    await page.setInputFiles('#files', `examples/${kind}.json`);
    await read(kind);
    expect([await page.inputValue('[name=method]'), await page.isDisabled('[name=kind]')]).toEqual([
      'dantzig-wolfe',
      false,
    ]);
  }
  await page.selectOption('[name=method]', 'by-material');
  await page.setInputFiles('#files', 'examples/capacitated-lots.json');
  await expect.poll(() => page.innerText('#method-summary'), patiently).toContain('has no method by-material');
});
