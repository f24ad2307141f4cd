import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { clockTimeOf, weekdaysOf } from '../../shared/tables/clock.ts';
import { dateReadings } from '../../shared/tables/reading/dates.ts';
import { readInstance } from '../support/instances.ts';

const tables = {
  settings: [
    ['kind', 'plant'],
    ['periods', 60],
    ['start', '2027-01-18'],
    ['periodLength', 'day'],
  ],
  products: [
    ['product', 'holdingCost'],
    ['A', 1],
  ],
  machines: [
    ['machine', 'hours'],
    ['L', 8],
  ],
  rates: [
    ['machine', 'product', 'hoursPerUnit'],
    ['L', 'A', 1],
  ],
};

async function dueDates(dates, settings = []) {
  const demand = [['product', 'Due date', 'quantity'], ...dates.map((date) => ['A', date, 1])];
  const files = Object.entries({ ...tables, settings: [...tables.settings, ...settings], demand }).map(
    ([name, rows]) => [`${name}.csv`, strToU8(rows.map((row) => row.join(';')).join('\n'))],
  );
  const instance = await readInstance({ name: 'plant.zip', bytes: zipSync(Object.fromEntries(files)) });
  return instance.demand.map(({ period }) => period);
}

it.each([
  '2027-03-02',
  '2027/3/2',
  '2027-03-02T14:30:00Z',
  '02.03.2027',
  '2.3.27',
  '02.03.2027 00:00',
  '2-Mar-27',
  'Mar 2, 2027',
  'Tuesday, March 2nd, 2027 3:00 PM',
  '2. März 2027',
  'mar. 2 mars 2027',
  '2 de marzo de 2027',
  '2027年3月2日',
  '20270302',
  '46448',
])('reads %s', (text) => {
  expect(dateReadings(text)).toEqual({ 'day-first': '2027-03-02', 'month-first': '2027-03-02' });
});

it.each(['30.02.2027', '2027-13-01', 'March 2027', '12', '3/2', 'soon', '1.2.3.4', '2 jui 2027'])(
  'takes %s for no date',
  (text) => {
    expect(Object.values(dateReadings(text)).filter(Boolean)).toEqual([]);
  },
);

it('asks for the order of day and month only where the file does not show it', async () => {
  expect(await dueDates(['2/3/2027', '19/1/2027', '7'])).toEqual(['2027-03-02', '2027-01-19', 7]);
  expect(await dueDates(['2/3/2027', '1/19/2027'])).toEqual(['2027-02-03', '2027-01-19']);
  expect(await dueDates(['2/3/2027'], [['dateOrder', 'month-first']])).toEqual(['2027-02-03']);
  await expect(dueDates(['2/2/2027', '2/3/2027'])).rejects.toThrow(
    /row 3.*could be 2027-03-02 or 2027-02-03.*dateOrder/,
  );
  await expect(dueDates(['13/1/2027', '1/19/2027', '2/3/2027'])).rejects.toThrow(/could be/);
});

it.each([false, true])(
  "reads a workbook's dates and times, also along a grid (counted from 1904: %s)",
  async (date1904) => {
    const date = (serial) => ({ t: 'n', v: serial - (date1904 ? 1462 : 0), z: 'dd/mm/yyyy' });
    const time = (hours) => ({ t: 'n', v: hours / 24, z: 'h:mm' });
    const book = Object.assign(utils.book_new(), { Workbook: { WBProps: { date1904 } } });
    const demand = [
      ['product', date(46_421), date(46_448)],
      ['A', 5, 6],
    ];
    const shifts = [
      ['machine', 'days', 'from', 'to'],
      ['L', 'Mo-Fr', time(6.5), time(24)],
    ];
    for (const [name, rows] of Object.entries({ ...tables, demand, shifts }))
      utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
    const instance = await readInstance({ name: 'plant.xlsx', bytes: write(book, { type: 'buffer' }) });
    expect(instance.demand.map(({ period }) => period)).toEqual(['2027-02-03', '2027-03-02']);
    expect(instance.shifts).toEqual([{ machine: 'L', days: 'Mo-Fr', from: '06:30', to: '00:00' }]);
  },
);

it('reads clock times and days of the week', () => {
  const times = ['6', '06.30', '6h30', '0630', '14:00:00', '12 am', '2:15 p.m.', '24:00', '25:00', '6:75', '6.5'];
  expect(times.map(clockTimeOf).join()).toBe('06:00,06:30,06:30,06:30,14:00,00:00,14:15,24:00,,,');
  const days = ['Mon-Fri', 'Sun to Tue', 'Mo, Mi, Fr', 'lun–ven', 'Thurs and Sat', 'weekends', 'Mon-', 'T'];
  expect(days.map((text) => weekdaysOf(text)?.join('')).join()).toBe('01234,016,024,01234,35,56,,');
});

it('makes of any text a real date, time or list of days, or nothing', () => {
  const pieces = fc.constantFrom(...'0 1 02 13 31 99 2027 00000 - / . : , T W Z am mar Mon to 年 h'.split(' '), ' ');
  const check = (text) => {
    for (const date of Object.values(dateReadings(text)).filter(Boolean))
      expect(new Date(date).toISOString().slice(0, 10)).toBe(date);
    expect(clockTimeOf(text) ?? '00:00').toMatch(/^([01]\d|2[0-4]):[0-5]\d$/);
    expect(weekdaysOf(text)?.length).not.toBe(0);
  };
  fc.assert(fc.property(fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: 'binary' })), check), {
    seed: 1,
    numRuns: 2000,
  });
});
