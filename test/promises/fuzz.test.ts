import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../shared/support/errors.ts';
import { Random } from '../../shared/support/random.ts';
import { readInstance } from '../support/instances.ts';

const fixture = (name) => readFileSync(`test/fixtures/${name}`, 'utf8');
const smps = Object.fromEntries(
  ['sto', 'cor', 'tim'].map((ending) => [`stock.${ending}`, fixture(`cloud/stock.${ending}`)]),
);

/** The first file is the one given. Any of them may be damaged. */
const samples = [
  ['parallel-lines', { 'plant.txt': fixture('two-lines.txt') }],
  ['mip', { 'crews.mps': fixture('cloud/crews.mps'), 'crews.dec': fixture('cloud/crews.dec') }],
  [
    'mip',
    {
      'a.lp':
        'Maximize\n obj: 3 x + 2 y + 1\nSubject To\n a: x + y <= 4\n b: 1 <= x - 2 y <= 5\nBounds\n y free\n x <= 9\nGeneral\n x\nEnd\n',
    },
  ],
  ['mip', { 'crews.mps': fixture('cloud/crews.mps'), 'crews.blk': 'NBlocks\n2\nBlock 1\n n\nBlock 2\n s\n' }],
  ['mip', { 'crews.mps': fixture('cloud/crews.mps'), 'crews.block': '0 1\n1 2\n' }],
  ...['indicator.lp', 'sos.lp', 'semi-continuous.lp'].map((name) => [
    'mip',
    { [name]: fixture(`cases/model-files/${name}`) },
  ]),
  ['stochastic', smps],
  ['cutting-stock', { 'rolls.json': readFileSync('examples/cutting-stock.json', 'utf8') }],
  [
    'capacitated-lots',
    {
      'settings.csv': 'setting,value\nperiods,2\nhours,40\n',
      'products.csv': 'product;hoursPerUnit;holdingCost\nTea;0,5;2\n"Coffee; ground";1;3\n',
      'demand.csv': 'product,P1,P2\nTea,12,8\n"Coffee; ground",,4\n',
    },
  ],
  ['cutting-stock', { 'rolls.txt': '3\n100\n45 2\n30 4\n20 1\n' }],
  ['capacitated-lots', { 'lots.dat': '2 3\n1\n90\n1 2 10 50\n1 1 5 80\n10 20\n0 15\n30 5\n' }],
  ['discrete-lots', { 'a.psp': '4\n2\n0 1 0 1\n0 0 1 0\n10\n0 5\n7 0\n12\n' }],
  ['discrete-lots', { 'a.txt': '4\n2\n3\n\n0 5\n7 0\n\n2 3\n\n0 1 0 1\n0 0 1 0\n' }],
  [
    'discrete-lots',
    {
      'a.dzn':
        'Periods = 3;\nItems = 2;\nDemands = [|0, 1, 0\n|0, 0, 1|];\nStockingCosts = [1, 2];\nSetupCosts = [|0, 5\n|7, 0|];\n',
    },
  ],
];
const oddWords = [
  '',
  '-1',
  '0',
  '1e999',
  '1000000000',
  '2.5',
  'NaN',
  'x',
  '__proto__',
  'constructor',
  '\n',
  ';',
  '<=',
  '|',
];

function damaged(text, random) {
  const parts = text.split(random.pick([/(\s+)/, /(\n)/]));
  const place = 2 * random.below(parts.length / 2);
  return random.pick([
    () => text.slice(0, random.below(text.length)),
    () => parts.with(place, random.pick(oddWords)).join(''),
    () => parts.with(place, random.pick(parts)).join(''),
    () => parts.toSpliced(place, 0, ...parts.slice(place, place + 2)).join(''),
  ])();
}

function read(kind, texts) {
  const open = (name) => (texts[name] !== undefined ? { name, bytes: Buffer.from(texts[name]) } : undefined);
  const names = Object.keys(texts);
  if (names[0].endsWith('.csv'))
    return readInstance(
      { name: 'tables.zip', bytes: zipSync(Object.fromEntries(names.map((name) => [name, open(name).bytes]))) },
      kind,
    );
  const structure = open(names.find((name) => /\.(dec|blk|block)$/.test(name)));
  return readInstance({ ...open(names[0]), structure, sibling: async (name) => open(name) }, kind);
}

describe.each(samples.map(([kind, sound]) => [Object.keys(sound).join(', '), kind, sound]))('%s', (_, kind, sound) => {
  const names = Object.keys(sound);
  const readOrRefuse = (name, text) =>
    read(kind, { ...sound, [name]: text }).catch((error) => {
      expect(error, `${error.stack}\n${text}`).toBeInstanceOf(InputError);
      expect(
        [...names, 'tables.zip'].some((file) => error.message.includes(file)),
        error.message,
      ).toBe(true);
    });

  it('gives an instance or an error that names the file, however damaged', async () => {
    const random = new Random(1);
    expect((await read(kind, sound)).kind).toBe(kind);
    for (let trial = 0; trial < 300; trial++) {
      const victim = random.pick(names);
      await readOrRefuse(victim, damaged(sound[victim], random));
    }
  });

  it('gives the same instance with other line ends, a byte-order mark and stray blanks', async () => {
    const [random, instance] = [new Random(2), await read(kind, sound)];
    for (let trial = 0; trial < 20; trial++) {
      const [victim, ending] = [random.pick(names), random.pick(['\n', '\r\n', '\r'])];
      const text = sound[victim].replaceAll('\n', () => random.pick(['', '', ' ', '  ']) + ending);
      const saved = random.pick(['', '\ufeff']) + text + random.pick(['', ending]);
      expect(await read(kind, { ...sound, [victim]: saved })).toEqual(instance);
    }
  });

  it('takes no mistyped number for another', async () => {
    const instance = await read(kind, sound);
    for (const name of names) {
      for (const { 0: number, index } of sound[name].matchAll(/(?<![\w.]|[a-z"] ?")\d+(\.\d+)?(?![\w"])/g)) {
        // In an LP file 0x15 is a term in x15.
        for (const typo of [`${number}.5.5`, ...(name.endsWith('.lp') ? [] : [`0x1${number}`])]) {
          const text = sound[name].slice(0, index) + typo + sound[name].slice(index + number.length);
          expect((await readOrRefuse(name, text)) ?? instance, text).toEqual(instance);
        }
      }
    }
  });

  // A table or a structure file may end after any line.
  it.skipIf(/\.(csv|dec|blk|block)$/.test(names.at(-1)))('notices lines that are missing at the end', async () => {
    const instance = await read(kind, sound);
    for (const name of names) {
      for (const { index } of sound[name].matchAll(/\n/g)) {
        const text = sound[name].slice(0, index + 1);
        expect((await readOrRefuse(name, text)) ?? instance, text).toEqual(instance);
      }
    }
  });
});
