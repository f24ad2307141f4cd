import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { modelOf } from '../../shared/kinds/models/mip/model.ts';
import { loadHighs, writeModel } from '../../shared/model/highs.ts';
import { transpose } from '../../shared/model/model.ts';
import { blockMips } from '../support/block-mips.ts';
import { readInstance } from '../support/instances.ts';

beforeAll(loadHighs);

const file = (name, text) => ({ name, bytes: Buffer.from(text) });
const read = (name, text, structure) => readInstance({ ...file(name, text), structure });

const mps = `* A comment
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 N  profit
 L  below
 G  above
 E  wider
 E  lower
 N  unused
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    pick      profit    3              below     1
    count     above     1.5D+01        unused    9
    MARKER    'MARKER'                 'INTEND'
    loose     wider     -.5            lower     1
    minus     lower     1
    fixed     lower     1
    flag      lower     1
RHS
    RIGHT     profit    -7             below     4
              above     1              wider     2
    RIGHT     lower     2
RANGES
    SPAN      below     -3             above     5
    SPAN      wider     1              lower     -1
BOUNDS
 LO BND       count     -2
 FR BND       loose
 UP BND       minus     -1
 FX BND       fixed     2.5
 BV BND       flag
ENDATA
`;

const lp = `\\ The same model
Maximize profit: 2 pick + pick + 0 count + 7
Subject To
 below: 1 <= pick <= 4
 above: 2 <= 15count + 1 <= 7
 wider: 3 >= -.5 loose >= 2
 lower: 1 <= loose + minus
   + fixed + flag =< 2
Bounds
 count >= -2
 loose free
 -inf <= minus <= -1
 fixed = 2.5
Binaries pick flag
General
 count
End`;

const variables = [
  { variable: 'pick', type: 'binary', cost: 3 },
  { variable: 'count', type: 'integer', lower: -2 },
  { variable: 'loose', free: true },
  { variable: 'minus', free: true, upper: -1 },
  { variable: 'fixed', lower: 2.5, upper: 2.5 },
  { variable: 'flag', type: 'binary' },
];
const constraints = [
  { constraint: 'below', lower: 1, upper: 4 },
  { constraint: 'above', lower: 1, upper: 6 },
  { constraint: 'wider', lower: 2, upper: 3 },
  { constraint: 'lower', lower: 1, upper: 2 },
];

describe('model files', () => {
  it('reads MPS with a sense, a constant, ranges, markers and bounds', async () => {
    const instance = await read('a.mps', mps);
    expect(instance).toMatchObject({ kind: 'mip', sense: 'maximise', constant: 7 });
    expect([instance.variables, instance.constraints]).toEqual([variables, constraints]);
    expect(instance.coefficients.map(({ coefficient }) => coefficient)).toEqual([1, 15, -0.5, 1, 1, 1, 1]);
  });

  it.each([
    ['LP', 'a.lp', lp],
    ['LP without an ending', 'model', lp],
    ['MPS without an ending', 'model', mps],
    ['free MPS without indents', 'a.mps', mps.replace(/ +/g, '\t').replace(/^\t/gm, '')],
    ['Windows text', 'a.lp', `\ufeff${lp.replaceAll('\n', '\r\n')}`],
    ['gzip', 'a.mps.gz', gzipSync(mps)],
  ])('reads the same model from %s', async (_, name, text) => {
    const [{ notes: _own, ...model }, { notes: _theirs, ...same }] = [await read(name, text), await read('a.mps', mps)];
    expect(model).toEqual(same);
  });

  it('reads fixed MPS whose names hold spaces', async () => {
    const instance = await read('a.mps', mps.replaceAll('pick', 'p ck').replaceAll('below', 'b low'));
    expect(instance.coefficients[0]).toEqual({ constraint: 'b low', variable: 'p ck', coefficient: 1 });
  });

  it('reads unnamed, empty and repeated LP rows, and names that look like headings', async () => {
    const text = 'min\nst\n x[1,2] + end >= 1\n 0 >= -1\n -bin >= -3\n c: bin < 2\n c: bin > 1\nbounds\n bin <= 5\nend';
    const instance = await read('a.lp', text);
    expect(instance.constraints.map(({ constraint }) => constraint)).toEqual(['1', '2', '3', 'c', 'c~5']);
    expect(instance.variables).toEqual([{ variable: 'x[1,2]' }, { variable: 'end' }, { variable: 'bin', upper: 5 }]);
  });

  it('reads back what HiGHS writes', () =>
    fc.assert(
      fc.asyncProperty(blockMips, async (instance) => {
        // HiGHS writes a column without any entry between the wrong markers, so each gets a cost.
        const model = modelOf({
          ...instance,
          variables: instance.variables.map((row) => ({ ...row, cost: row.cost || 1 })),
        });
        const copy = modelOf(await read('a.mps', writeModel(model, 'mps', instance.sense === 'maximise')));
        const byColumn = (whole) => ({ ...whole, rows: transpose(whole.rows, whole.cost.length) });
        expect(byColumn(copy)).toEqual(byColumn(model));
      }),
      { seed: 1, numRuns: 100 },
    ));

  it.each([
    ['a.mps', mps.replace('unused    9', 'nowhere   9'), 'line 15: row "nowhere" is not in ROWS'],
    ['a.mps', mps.replace('2.5', '2,5'), 'line 32: "2,5" is not a number'],
    ['a.mps', mps.replace('2.5', '0x10'), 'line 32: "0x10" is not a number'],
    ['a.mps', mps.replace(' N  unused', ' L  below'), 'line 11: row "below" is listed twice'],
    [
      'a.mps',
      mps.replace('minus     lower', 'loose     lower'),
      'line 18: column "loose" has two values in row "lower"',
    ],
    ['a.mps', mps.replace('ENDATA', 'QUADOBJ'), 'line 34: quadratic objectives are not supported'],
    ['a.mps', mps.replace('ENDATA', ''), 'line 33: the file ends before ENDATA'],
    ['a.lp', lp.replace('+ 7', '+ [ pick ^ 2 ] / 2'), 'line 2: quadratic terms are not supported'],
    ['a.lp', lp.replace('1 <= pick <= 4', 'count = 1 -> flag >= 1'), '"count" switches row "below", but is not binary'],
    ['a.lp', lp.replace('General', 'SOS'), 'line 16: expected S1:: or S2::'],
    [
      'a.lp',
      lp.replace('1 <= pick <=', 'pick flag <='),
      'line 4: expected a sign, or one of <=, >= and =, found "flag"',
    ],
    ['a.lp', lp.replace('=< 2', '=< pick'), 'line 8: a right-hand side is one number'],
    ['a.lp', lp.replace('2 pick', '2 .5 pick'), 'line 2: expected a sign, or a heading such as Subject To, found ".5"'],
    ['a.lp', lp.replace('End', ''), 'line 16: the file ends before End'],
  ])('refuses a bad %s (%#)', (name, text, message) => expect(read(name, text)).rejects.toThrow(message));
});

it.each([
  ['a.mps', '\xfd7zXZ\0\0', 'compressed with xz'],
  ['a.lp', '%PDF-1.7', 'a PDF'],
  ['a.mps', '<!DOCTYPE html><p>Not found', 'a web page'],
  ['a.mps', 'version https://git-lfs.github.com/spec/v1', 'a Git LFS pointer'],
  ['a.nl', 'g3 1 1 0\n 2 1 1 0 0', "AMPL's .nl format"],
  ['a.mod', 'var x >= 0;', 'an AMPL, MathProg or OPL model'],
  ['a.mps', '\x01\x02\x03\x04\x80', 'a binary file'],
  ['a.mps.bz2', 'BZh91AY&SYdamaged', 'bzip2'],
])('names a foreign %s as what it is (%#)', (name, text, what) =>
  expect(read(name, Buffer.from(text, 'latin1'))).rejects.toThrow(what),
);

describe('structure files', () => {
  const model = 'min\nst\n link: a + b + c + d >= 1\n a1: a + b <= 1\n a2: a >= 0\n b1: c + d <= 1\n b2: d >= 0\nend';
  const blocksOf = async (name, text) => (await read('a.lp', model, file(name, text))).blocks;

  it.each([
    ['gcg.dec', '\\\\ comment\nPRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\na1\na2\nBLOCK 2\nb1\nb2\nMASTERCONSS\nlink\n', 1],
    ['scip.dec', 'NBLOCKS 2\r\nBLOCK 0\r\na1\r\na2\r\nBLOCK 1\r\nb1\r\nb2\r\nLINKINGVARS\r\na', 0],
    ['variables.blk', 'Presolved\n0\nNBlocks\n2\nBlock 1\n a\n b\nBlock 2\n c\n d\n', 1],
    ['pairs.block', '0 1\n0 2\n1 3\n1 4\n', 0],
    ['counts.block', '0 2\n1 2\n1 2\n3 4\n', 0],
  ])('reads %s', async (name, text, first) => {
    const expected = ['a1', 'a2', 'b1', 'b2'].map((constraint, at) => ({
      constraint,
      block: String(first + (at >> 1)),
    }));
    expect(await blocksOf(name, text)).toEqual(expected);
  });

  it.each([
    ['a.dec', 'BLOCK 1\na1\nc9', 'a.dec: line 3: row "c9" is not in the model'],
    ['a.dec', 'BLOCK 1\na1\nBLOCK 2\na1', 'line 4: row "a1" is assigned twice: to block 1 on line 2, and to block 2'],
    ['a.dec', 'BLOCK 1\na1\nMASTERCONSS\na1', 'row "a1" is assigned twice: to block 1 on line 2, and to the master'],
    ['a.dec', 'NBLOCKS\n2\nBLOCK 1\na1', 'line 1: NBLOCKS is 2, but the file lists 1'],
    ['a.blk', 'Block 1\n a\n z', 'a.blk: line 3: variable "z" is not in the model'],
    ['a.block', '0 1\n1 1', 'line 2: row 1, "a1", is assigned twice'],
    ['a.block', '0 1\n1 5', 'line 2: there is no row 5; the last is 4'],
  ])('refuses a bad %s (%#)', (name, text, message) => expect(blocksOf(name, text)).rejects.toThrow(message));
});
