import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readInstance } from '../support/instances.ts';

const clean = {
  'settings.csv': 'name,value\nperiods,2\nlotsPerPeriod,2\n',
  'products.csv': 'product,holdingCost,backlogCost,openingStock\nCafé €,0.125,1200.5,1500\n007,2,30000,\n',
  'machines.csv': 'machine,hours\nLine,80\n',
  'rates.csv': 'machine,product,hoursPerUnit\nLine,Café €,0.01\nLine,007,0.02\n',
  'changeovers.csv': 'machine,from,to,hours,cost\nLine,Café €,007,1,10\nLine,007,Café €,2,20\n',
  'demand.csv': 'product,period,quantity\nCafé €,1,1200\nCafé €,2,5\n007,2,7\n',
};
const expected = {
  formatVersion: 1,
  kind: 'parallel-lines',
  periods: 2,
  lotsPerPeriod: 2,
  products: [
    { product: 'Café €', holdingCost: 0.125, backlogCost: 1200.5, openingStock: 1500, openingBacklog: 0 },
    { product: '007', holdingCost: 2, backlogCost: 30000, openingStock: 0, openingBacklog: 0 },
  ],
  machines: [{ machine: 'Line', hours: 80 }],
  availability: [],
  rates: [
    { machine: 'Line', product: 'Café €', hoursPerUnit: 0.01, unitCost: 0, minimumLot: 0 },
    { machine: 'Line', product: '007', hoursPerUnit: 0.02, unitCost: 0, minimumLot: 0 },
  ],
  changeovers: [
    { machine: 'Line', from: 'Café €', to: '007', hours: 1, cost: 10 },
    { machine: 'Line', from: '007', to: 'Café €', hours: 2, cost: 20 },
  ],
  demand: [
    { product: 'Café €', period: 1, quantity: 1200 },
    { product: 'Café €', period: 2, quantity: 5 },
    { product: '007', period: 2, quantity: 7 },
  ],
};

function zipped(changes) {
  const files = Object.entries({ ...clean, ...changes }).filter(([, content]) => content !== undefined);
  return zipSync(Object.fromEntries(files.map(([name, content]) => [name, Buffer.from(content)])));
}
const read = (bytes, onNote?) => readInstance({ name: 'plant', bytes }, undefined, onNote);
const faultsIn = (bytes) =>
  read(bytes).then(
    () => [],
    (error) => error.message.split('\n').map((line) => line.replace('plant: ', '')),
  );
const everywhere = (change) => Object.fromEntries(Object.entries(clean).map(([name, text]) => [name, change(text)]));
const german = (text) => text.replaceAll(',', ';').replaceAll('.', ',');

describe('CSV files as people save them', () => {
  it.each(
    Object.entries({
      clean: {},
      'a byte-order mark': everywhere((text) => `\ufeff${text}`),
      'UTF-16 with tabs': everywhere((text) => Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le')),
      'the Western code page': everywhere((text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1')),
      CRLF: everywhere((text) => text.replaceAll('\n', '\r\n')),
      'mixed line ends': everywhere((text) => text.replace('\n', '\r').replace('\n', '\r\n')),
      'semicolons and decimal commas': everywhere(german),
      'thousands points, known from another file': everywhere((text) =>
        german(text).replace(/1200|1500/g, (n) => `1.${n.slice(1)}`),
      ),
      'thousands commas': everywhere((text) => text.replace(/\b(\d+)(\d{3}(\.5)?)(?=[,\n])/g, '"$1,$2"')),
      'thousands spaces': everywhere((text) => german(text).replace('30000', '30\u00a0000')),
      'spaces and quotes': everywhere((text) => text.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ', ')),
      'a title and empty rows': everywhere((text) => `Plan, week 3\n\n${text.replaceAll('\n', '\n,,\n  \n')}`),
      'a line under the header': { 'machines.csv': 'machine,hours\n---,-\nLine,80\n' },
      'a sep= line': everywhere((text) => `sep=;\n${german(text)}`),
      'trailing separators': everywhere((text) => text.replaceAll('\n', ',\n')),
      'other headings, reordered, with extras': {
        'demand.csv': 'Note, QUANTITY (t) ,Period,Product\nrush,1200,1,Café €\n,5,2.0, Café € \n,7,2,007\nend,,,\n',
      },
      'a row of totals': { 'products.csv': `${clean['products.csv']}Total,2.125,31200.5,\n` },
      'decomposed accents and no-break spaces': {
        'demand.csv': clean['demand.csv'].normalize('NFD').replace(' ', '\u00a0'),
      },
      'settings along a row': { 'settings.csv': 'Periods,Lots per period\n2,2\n' },
      'files in a folder, with litter': {
        'demand.csv': undefined,
        'week/Plant - Demand.CSV': clean['demand.csv'],
        '__MACOSX/._demand.csv': '\0\x05',
        'readme.txt': '"Read me',
      },
      'demand as a grid': {
        'demand.csv': 'Demand\nproduct,Week 1,Week 2,Total,Note\nCafé €,1200,5,1205,x\n007,,7,7,\n',
      },
      'demand as a grid the other way': { 'demand.csv': 'period,Café €,007\n1,1200,\n2,5,7\n' },
      'changeovers as two grids': {
        'changeovers.csv': undefined,
        'changeovers hours.csv': 'machine,from \\ to,Café €,007\nLine,Café €,-,1\nLine,007,2,-\n',
        'Changeovers (cost).csv': 'machine,from,007,Café €\nLine,007,,20\nLine,Café €,10,\n',
      },
    }),
  )('reads %s', async (_, changes) => {
    expect({ ...(await read(zipped(changes))), notes: undefined }).toEqual(expected);
  });

  it('gives every fault at once, by file, row and column', async () => {
    const changes = {
      'settings.csv': 'name,value\nperiods,2\nlotsPerPeriod,many\n',
      'machines.csv': 'machine\nLine\n',
      'demand.csv': 'Title\n\nproduct,period,quantity\n7,1,n/a\n007,3,1\n007,2,\n007,2,1\n007,1,1,250\n',
    };
    expect(await faultsIn(zipped(changes))).toEqual([
      'demand.csv, row 4, column A (product): "7" is not in table products; did you mean "007"?',
      'demand.csv, row 4, column C (quantity): expected a number of 0 or more, found "n/a"',
      'demand.csv, row 5, column B (period): 3 is past the last period, 2',
      'demand.csv, row 6, column C (quantity): is missing',
      'demand.csv, row 7: product "007", period "2" is listed twice',
      'demand.csv, row 8: has 4 cells under a header of 3; put quotes around a value that holds ","',
      expect.stringMatching(/^machines.csv, row 1: column hours is missing/),
      'settings.csv, row 3, column B (lotsPerPeriod): expected a whole number from 1, found "many"',
    ]);
  });

  it.each([
    [{ 'demand.csv': 'product;period;quantity\n007;1;1.200\n' }, /row 2, column C .*"1.200" could be 1.2 or 1200/],
    [
      { 'products.csv': clean['products.csv'].replace('openingStock', 'openingStok') },
      /column D .*is this column openingStock/,
    ],
    [{ 'demand.csv': undefined, 'demnad.csv': 'product,1\n007,1\n' }, /^demnad.csv: is this table demand/],
    [{ 'demand.csv': undefined, 'export.csv': clean['demand.csv'] }, /^export.csv: is this table demand/],
    [{ 'old/demand.csv': clean['demand.csv'] }, /each of these would be table demand/],
    [{ 'demand.csv': '' }, /^demand.csv: the file is empty/],
    [{ 'rates.csv': undefined }, /no sheet or CSV file named rates/],
    [{ 'settings.csv': `${clean['settings.csv']}warehouse,5\n` }, /row 4, column A: unknown setting "warehouse"/],
    [{ 'demand.csv': 'period,007,Tea\n1,1,2\n2,3,4\n' }, /row 1, column C \(product\): "Tea" is not in table products/],
    [{ 'demand.csv': 'product,1,\n007,1,2\n' }, /row 1, column C: the numbers below need a period/],
    [{ 'demand.csv': 'product,1,2\n007,1,-2\n' }, /row 2, column C \(quantity for period 2\): expected a number of 0/],
    [{ 'changeovers.csv': 'machine,from,007\nLine,Café €,1\n' }, /"changeovers hours", "changeovers cost"/],
    [{ 'demand.csv': 'product,period,quantity\n"007,1,2\n' }, /^demand.csv, row 2: a quoted text does not end/],
  ])('refuses to guess (%#)', async (changes, message) => {
    expect(await faultsIn(zipped(changes))).toContainEqual(expect.stringMatching(message));
  });

  it('takes the decimal mark and the code page from the settings', async () => {
    const cyrillic = (text) =>
      Buffer.from(text.replaceAll('Line', '\xcb\xe8\xed\xe8\xff').replaceAll('é €', 'e'), 'latin1');
    const files = { ...everywhere(cyrillic), 'demand.csv': 'product;period;quantity\n007;1;1.200\n' };
    expect(await faultsIn(zipped(files))).toContainEqual(
      expect.stringMatching(/^machines.csv, line 2: this is not UTF-8/),
    );
    const settings = `${clean['settings.csv']}encoding,windows-1251\ndecimal mark,comma\n`;
    const { machines, demand } = await read(zipped({ ...files, 'settings.csv': settings }));
    expect([machines[0].machine, demand[0].quantity]).toEqual(['Линия', 1200]);
  });

  it('says what it passed over', async () => {
    const notes = [];
    await read(zipped({ 'machines.csv': 'machine,hours,site\nLine,80,North\n', 'staff.csv': 'a\n' }), (note) =>
      notes.push(note),
    );
    expect(notes).toEqual([
      'the kind is taken to be parallel-lines, whose tables fit best',
      'machines.csv, row 1, column C (site) heads a column that is not used',
      'staff.csv is not used',
    ]);
  });
});

describe('workbooks', () => {
  function workbook(change) {
    const book = utils.book_new();
    for (const [name, text] of Object.entries(clean)) {
      const rows = text
        .split('\n')
        .map((line) => line.split(',').map((cell) => (/^[1-9]|^0\./.test(cell) ? Number(cell) : cell)));
      utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name.replace('.csv', ''));
    }
    change(book.Sheets);
    return write(book, { type: 'buffer' });
  }

  it('reads padded codes, numbers as text, formulas and merged cells', async () => {
    const bytes = workbook(({ products, demand, rates }) => {
      products.A3 = { t: 'n', v: 7, z: '000' };
      products.C2 = { t: 's', v: '1.200,5' };
      demand.C2 = { t: 'n', v: 1200, f: '2*600', z: '#,##0' };
      delete rates.A3;
      rates['!merges'] = [utils.decode_range('A2:A3')];
    });
    expect(await read(bytes)).toEqual(expected);
  });

  it('refuses errors, dates and formulas without a value', async () => {
    const bytes = workbook(({ products, demand }) => {
      products.D2 = { t: 'n', f: 'A1*2' };
      demand.B2 = { t: 'n', v: 45000, z: 'yyyy-mm-dd' };
      demand.C3 = { t: 'e', v: 0x07 };
    });
    expect(await faultsIn(bytes)).toEqual([
      expect.stringMatching(/^sheet demand, row 2, column B \(period\): holds the date or time 2023-03-15/),
      'sheet demand, row 3, column C (quantity): holds the error #DIV/0!',
      expect.stringMatching(/^sheet products, row 2, column D \(openingStock\): holds a formula that was never/),
    ]);
  });
});

it.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['CRLF and blank lines', (text) => `\r\n${text.replaceAll('\n', '\r\n \r\n')}`],
  ['tabs', (text) => text.replaceAll(' ', '\t')],
  ['gzip', gzipSync],
])('reads a public text format with %s', async (_, change) => {
  const text = readFileSync('test/fixtures/two-lines.txt', 'utf8');
  expect(await read(Buffer.from(change(text)))).toEqual(await read(Buffer.from(text)));
});

describe('packed files', () => {
  it('refuses what is cut short, of another type, or too large', async () => {
    // A megabyte that claims to unpack to 512.
    const huge = Buffer.from(zipSync({ 'demand.csv': randomBytes(2 ** 20) }));
    huge.writeUInt32LE(2 ** 29, huge.lastIndexOf('PK\x01\x02') + 24);
    const files = [
      zipped({}).slice(0, 300),
      gzipSync('{}').subarray(0, 12),
      zipSync({ 'a.pdf': Buffer.from('a') }),
      Buffer.from('d0cf11e0', 'hex'),
      huge,
    ];
    expect((await Promise.all(files.map(faultsIn))).flat()).toEqual(
      [/cut short/, /cut short/, /holds no CSV files/, /old .xls/, /more than 256 MB/].map((text) =>
        expect.stringMatching(text),
      ),
    );
  });
});
