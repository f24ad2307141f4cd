import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { admit } from '../../functions/inbox/admit.ts';
import { jobReport } from '../../shared/api/job-report.ts';
import { notesOn } from '../../shared/instances/instance.ts';
import { instanceSheets } from '../../shared/instances/instance-sheets.ts';
import { planWorkbook, planZip } from '../../shared/report/plan-files.ts';
import { InputError } from '../../shared/support/errors.ts';
import { inchesIn } from '../../shared/tables/reading/numbers.ts';
import { csvZip } from '../../shared/tables/write-csv.ts';
import { checkInstance, generateInstance, kindNamed, kinds, readInstance, withKind } from '../support/instances.ts';
import { inlineRuntime, solveInline } from '../support/solve.ts';

const lines = {
  settings: 'kind,parallel-lines;periods,2;lotsPerPeriod,2',
  products: 'product,holdingCost,backlogCost;A,1,10',
  machines: 'machine,hours;M,40',
  rates: 'machine,product,hoursPerUnit;M,A,0.5',
  demand: 'product,period,quantity;A,1,60',
};
const saw = { settings: 'kind,cutting-stock', stock: 'stock,width;bar,6000', orders: 'order,width,demand;leg,250,8' };

function zipped(changes, base = lines) {
  const files = Object.entries({ ...base, ...changes }).filter(([, text]) => text !== undefined);
  const named = files.map(([name, text]) => [
    name.includes('.') ? name : `${name}.csv`,
    Buffer.from(text.replaceAll(';', '\n')),
  ]);
  return zipSync(Object.fromEntries(named));
}
const read = (changes, base?) => readInstance({ name: 'plant', bytes: zipped(changes, base) });
const notesOf = (instance) => notesOn(kindNamed(instance.kind), instance).join('\n');

describe('units in headings', () => {
  it.each([
    ['hoursPerUnit (min)', 30],
    ['Hours per unit [s]', 1800],
    ['minutesPerUnit', 30],
    ['Cycle time (sec/pc)', 1800],
    ['Units per hour', 2],
    ['Rate (pcs/h)', 2],
    ['hoursPerUnit (units/min)', 1 / 30],
    ['hoursPerUnit (h/1000 pcs)', 500],
    ['Run time in min per 100', 3000],
  ])('reads "%s"', async (heading, value) => {
    const instance = await read({ rates: `machine,product,${heading};M,A,${value}` });
    expect(instance.rates[0].hoursPerUnit).toBeCloseTo(0.5, 12);
    expect(notesOf(instance)).toContain(`(${heading}) is converted`);
  });

  it.each(['hours (h)', 'Hour(s)', 'Hours per week', 'hours (week)', 'hours (3 shifts of 8 h)', 'hours (net)'])(
    'leaves "%s" as it is',
    async (heading) => {
      expect((await read({ machines: `machine,${heading};M,40` })).machines[0].hours).toBe(40);
    },
  );

  it('takes symbols, remarks and values for no units', async () => {
    const { products } = await read({
      products: 'product,Holding cost (h),backlogCost (all orders),Stock (€);A,1,10,99',
    });
    expect(products).toMatchObject([{ holdingCost: 1, backlogCost: 10, openingStock: 0 }]);
    expect((await read({ stock: 'width,cost (€ each);900,3' }, saw)).stock[0].cost).toBe(3);
  });

  it.each([
    ['yield (%)', '95'],
    ['yield (%)', '0.95'],
    ['yield', '95%'],
  ])('reads %s of %s as a share', async (heading, value) => {
    const kind = kindNamed('glass-long-term');
    const sheets = instanceSheets(kind, generateInstance(kind, 'tiny', 1));
    const { rows } = sheets.find(({ name }) => name === 'products');
    const column = rows[0].indexOf('yield');
    for (const [position, row] of rows.entries()) row[column] = position === 0 ? heading : value;
    expect((await readInstance({ name: 'glass', bytes: csvZip(sheets) })).products[0].yield).toBe(0.95);
  });

  it('puts quantities, and the costs and times for one, into one unit', async () => {
    const instance = await read({
      products: 'product,holdingCost (€/t/year),backlogCost,openingStock (kg);A,36525,10,5',
      demand: 'product,Week 1 (kg),Week 2 (kg);A,60,',
      rates: 'machine,product,t/h;M,A,0.002',
    });
    expect(instance).toMatchObject({
      products: [{ holdingCost: 0.7, backlogCost: 10, openingStock: 5 }],
      demand: [{ quantity: 60 }],
      rates: [{ hoursPerUnit: 0.5 }],
    });
  });

  it("takes the unit from a setting's name, a sheet's name and a grid's corner", async () => {
    const two = { products: `${lines.products};B,1,10`, rates: `${lines.rates};M,B,1` };
    const cost = { 'changeovers cost': 'machine,from,A,B;M,A,,1;M,B,1,' };
    for (const hours of [
      { 'changeovers hours (min)': 'machine,from,A,B;M,A,,30;M,B,90,' },
      { 'changeovers hours': 'machine,from \\ to (min),A,B;M,A,,30;M,B,90,' },
    ])
      expect((await read({ ...two, ...cost, ...hours })).changeovers.map((row) => row.hours)).toEqual([0.5, 1.5]);
    const settings = 'kind,capacitated-lots;periods,1;hours (min),90';
    expect((await read({ settings, products: 'product,hoursPerUnit,holdingCost;A,1,1' }, {})).hours).toBe(1.5);
  });

  it.each([
    [{ orders: 'order,width (cm),demand;leg,150,8', stock: 'stock,width (m);bar,2.3' }, 150, 230],
    [{ orders: 'order,Length mm,Qty;leg,250,8', stock: 'stock,length [ft];bar,8' }, 250, 2438.4],
    [{ orders: 'order,width,demand;leg,23 5/8,8', stock: 'stock,width;bar,96' }, 23.625, 96],
    [{ orders: 'order,width,demand;leg,23⅝”,8', stock: "stock,width;bar,8'" }, 23.625, 96],
    [{ orders: 'order,width,demand;leg,10 in,8', stock: 'stock,width (mm);bar,900' }, 254, 900],
  ])('gives lengths one unit (%#)', async (changes, piece, bar) => {
    const { orders, stock } = await read(changes, saw);
    expect([orders[0].width, stock[0].width]).toEqual([piece, bar]);
  });

  it('reads units in cells and in a row of their own', async () => {
    const { products, rates, machines } = await read({
      products: 'product,holdingCost (per 100),backlogCost;A,$100.00,"$1,200"',
      rates: 'machine,product,hoursPerUnit;M,A,30 min',
      machines: 'machine,hours;-,[min];M,2400',
    });
    expect([products[0].holdingCost, products[0].backlogCost, rates[0].hoursPerUnit, machines[0].hours]).toEqual([
      1, 1200, 0.5, 40,
    ]);
    const { orders, stock } = await read({ orders: 'width,demand;25 cm,8 pcs', stock: 'width;2.4 m' }, saw);
    expect([orders[0].width, stock[0].width]).toEqual([25, 240]);
    for (const doubtful of ['width,demand;2 m,1;250,1', 'width (mm),demand;2 m,1'])
      await expect(read({ orders: doubtful }, saw)).rejects.toThrow(/found "2 m"/);
  });

  it("fits days, years and numbered months to a plant's periods", async () => {
    const plant = { settings: 'kind,plant;periods,4' };
    const products = 'product,holdingCost (per year),leadTime (days);A,365.25,14';
    expect((await read({ ...plant, products })).products).toMatchObject([{ holdingCost: 7, leadTime: 2 }]);
    await expect(read({ ...plant, products: products.replace('14', '10') })).rejects.toThrow(
      /10 days make 1.429 periods/,
    );
    const demand = 'product,Month 1;A,5';
    expect((await read({ ...plant, demand })).periodLength).toBe('month');
    await expect(read({ settings: `${plant.settings};periodLength,week`, demand })).rejects.toThrow(
      /by the month, but the setting/,
    );
  });

  it('takes no date for a fraction', () => {
    expect(['3/5', '12/4', '1/2/24', '', '"', '5/0'].map(inchesIn).filter(Boolean)).toEqual([]);
  });

  it.each([
    [{ machines: 'machine,hours (days);M,5' }, /\(hours \(days\)\): "days" cannot be converted/],
    [{ machines: 'machine,hours (shifts);M,5' }, /"shifts" cannot be converted/],
    [{ rates: 'machine,product,hoursPerUnit (pcs/day);M,A,5' }, /"pcs\/day" cannot be converted/],
    [{ products: 'product,holdingCost (%),backlogCost;A,1,10' }, /"%" cannot be converted/],
    [{ products: 'product,holdingCost (€),backlogCost (USD);A,1,10' }, /USD cannot be converted to EUR/],
    [{ products: 'product,holdingCost,backlogCost,openingStock (days);A,1,10,2' }, /"days" cannot be converted/],
    [
      {
        products: 'product,holdingCost,backlogCost,openingStock (pallets);A,1,10,2',
        demand: 'product,period,quantity (cases);A,1,6',
      },
      /case cannot be converted to pallet/,
    ],
    [
      { products: 'product,holdingCost,backlogCost,openingStock (t),openingBacklog (kg);A,1,10,2,3' },
      /demand.csv, column quantity: other columns are in kg and in t/,
    ],
    [{ demand: 'product,Day 1,Week 2;A,1,2' }, /\(Week 2\): this goes by the week, but .*\(Day 1\) by the day/],
    [{ demand: 'product,W1,W2;A,1,2', machines: 'machine,hours (h/day);M,8' }, /all periods must have one length/],
    [{ demand: 'product,period,Qty,Forecast;A,1,2,3' }, /could each be quantity/],
    [{ demand: undefined, 'demand.xlsx': '' }, /demand.xlsx: among CSV files, only those are read/],
  ])('refuses by name (%#)', async (changes, message) => {
    await expect(read(changes)).rejects.toThrow(message);
  });

  it('never stumbles over a heading', async () => {
    const word = fc.constantFrom(
      ...'hours rate min m per / ( ) [ ] 100 0 k € kg in unit week % constructor _ 1e999'.split(' '),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom('hoursPerUnit', 'Rate', ''),
        fc.array(word, { maxLength: 6 }),
        async (name, words) => {
          const outcome = await read({ rates: `machine,product,${name} ${words.join(' ')};M,A,2` }).catch(
            (error) => error,
          );
          expect(outcome instanceof InputError || outcome.rates[0].hoursPerUnit > 0).toBe(true);
        },
      ),
      { numRuns: 150, seed: 1 },
    );
  });
});

describe('other names', () => {
  it('reads an export in its own words, and says so', async () => {
    const instance = await read({
      products: 'SKU,Name,Carrying cost,Backorder cost,On hand;A,Apple,1,10,7',
      machines: undefined,
      lines: 'Line,Available hours;M,40',
      demand: undefined,
      'Sales orders': 'Item,Week,Qty,Units;A,1,60,kg',
    });
    const clean = await read({ products: 'product,holdingCost,backlogCost,openingStock;A,1,10,7' });
    expect({ ...instance, notes: undefined }).toEqual(clean);
    expect(notesOf(instance).split('\n')).toEqual(
      expect.arrayContaining([
        'products.csv, row 1, column E (On hand) is read as openingStock',
        'products.csv, row 1, column B (Name) heads a column that is not used',
        'Sales orders.csv is read as table demand',
      ]),
    );
  });

  it('matches names across case and Unicode forms, and doubts groups that nearly match', async () => {
    const instance = await read({ demand: 'product,period,quantity;a,1,60' });
    expect([instance.demand[0].product, notesOf(instance)]).toEqual(['A', '"a" in table demand is read as "A"']);
    const cut = await read(
      {
        stock: 'width,material;900,Érable;900,Oak;900,OAK.',
        orders: `width,demand,material;5,1,${'Érable'.normalize('NFD')}`,
      },
      saw,
    );
    expect(cut.orders[0].material).toBe('Érable');
    expect(notesOf(cut)).toMatch(/"Oak" and "OAK." count as different/);
  });

  it("prefers a column's own name, and keeps a grid a grid", async () => {
    const { products, demand } = await read({
      products: 'Item,product,holdingCost,backlogCost,Stock,openingStock;x,A,1,10,3,7',
      demand: 'product,Units,1,2;A,kg,60,5',
    });
    expect([products[0].product, products[0].openingStock, demand.length]).toEqual(['A', 7, 2]);
  });
});

describe('order lines', () => {
  it('adds up repeated ones, from JSON too', async () => {
    const instance = await read({ demand: `${lines.demand};A,2,0.1;A,1,40;A,2,0.2` });
    expect(instance.demand.map(({ quantity }) => quantity)).toEqual([100, 0.3]);
    expect(notesOf(instance)).toMatch(/added up: 100 for product "A", period "1"/);
    expect(checkInstance({ ...instance, demand: [...instance.demand, instance.demand[0]] }).demand[0].quantity).toBe(
      200,
    );
  });

  it('places a fault at its own row, after some were added up', async () => {
    await expect(read({ demand: `${lines.demand};A,1,40;Z,1,1` })).rejects.toThrow(/row 4, column A \(product\): "Z"/);
  });

  it('leaves out rows of zeros, but not a product named 0', async () => {
    const instance = await read({
      products: `${lines.products};0,0,0`,
      demand: `${lines.demand};0,0,0;,,0;A,,0`,
    });
    expect([instance.products.length, instance.demand.length]).toEqual([2, 1]);
    expect(notesOf(instance)).toContain('demand.csv, rows 3 to 5 hold only zeros');
  });
});

describe('remarks', () => {
  it.each([
    [{ demand: undefined }, /no demand at all: table demand is missing/],
    [{ demand: 'product,period,quantity;A,1,0' }, /no demand at all: column quantity/],
    [{ products: `${lines.products};C,1,1` }, /No machine makes product "C"/],
    [{ products: 'product,holdingCost,backlogCost;A,1,0' }, /Being late is free for product "A"/],
    [{ machines: 'machine,hours;M,0' }, /no hours in any period for machine "M"/],
    [{ rates: 'machine,product,hoursPerUnit;M,A,500' }, /more than any period has/],
    [{ rates: 'machine,product,hoursPerUnit,minimumLot;M,A,0.5,81' }, /minimum lot fits no period.*"A"/],
  ])('doubts what is legal (%#)', async (changes, remark) => {
    expect(notesOf(await read(changes))).toMatch(remark);
  });

  it('has none for sound data', () => {
    expect(kinds.flatMap((kind) => notesOn(kind, generateInstance(kind, 'small', 1)))).toEqual([]);
  });
});

it('carries its notes from an upload to the result and the report', async () => {
  const runtime = inlineRuntime();
  try {
    const { jobs } = runtime;
    await jobs.services.store.put('inbox/plant.zip', zipped({ machines: 'machine,hours (min),site;M,2400,North' }));
    await admit({ key: 'inbox/plant.zip', job: 'job', uploadedAt: '2026-01-01', waited: 0 }, jobs.services);
    const { notes } = await runtime.follow('job');
    expect(notes).toEqual([
      expect.stringMatching(/converted from min/),
      expect.stringMatching(/\(site\) heads a column/),
    ]);
    expect(await jobReport(jobs, 'job')).toMatch(/<\/header><section class="notes">.*\(site\)/);
  } finally {
    await runtime.close();
  }
});

it('names a plan, a result and a PDF as what they are', async () => {
  const result = await solveInline(await read({}), { method: 'monolithic' });
  const files = [
    [await withKind(planWorkbook)(result), /this is a plan, not the data/],
    [withKind(planZip)(result), /this is a plan, not the data/],
    [Buffer.from(JSON.stringify(result)), /this is the result of a solve/],
    [Buffer.from('%PDF-1.7'), /this is a PDF/],
    [zipSync({ 'word/document.xml': Buffer.from('<a/>') }), /this is a Word document/],
  ];
  for (const [bytes, message] of files) await expect(readInstance({ name: 'upload', bytes })).rejects.toThrow(message);
});
