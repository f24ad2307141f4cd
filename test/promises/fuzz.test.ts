import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readInstance } from '../../shared/problems/read.ts';
import { InputError } from '../../shared/support/errors.ts';
import { Random } from '../../shared/support/random.ts';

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
  ['stochastic', smps],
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

it.each(samples)('damaged %s files give an instance or an error that names the file (%#)', async (kind, sound) => {
  const random = new Random(1);
  const names = Object.keys(sound);
  const read = (texts) => {
    const open = (name) => (texts[name] !== undefined ? { name, bytes: Buffer.from(texts[name]) } : undefined);
    return readInstance({ ...open(names[0]), structure: open('crews.dec'), sibling: async (name) => open(name) }, kind);
  };
  expect((await read(sound)).kind).toBe(kind);
  for (let trial = 0; trial < 300; trial++) {
    const victim = random.pick(names);
    const text = damaged(sound[victim], random);
    await read({ ...sound, [victim]: text }).catch((error) => {
      expect(error, `${error.stack}\n${text}`).toBeInstanceOf(InputError);
      expect(
        names.some((name) => error.message.includes(name)),
        error.message,
      ).toBe(true);
    });
  }
});
