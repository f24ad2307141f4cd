import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { spelledOut } from '../../shared/bench/entries.ts';
import { matchReferences } from '../../shared/bench/reference.ts';
import { suiteSchema } from '../../shared/bench/suite.ts';
import { instanceSheets } from '../../shared/instances/instance-sheets.ts';
import { csvFiles } from '../../shared/tables/write-csv.ts';
import { commandIn, scratchFolder } from '../support/command.ts';
import { generateInstance, kindNamed, withKind } from '../support/instances.ts';

const folder = scratchFolder();
const lotfan = commandIn(folder);
const write = (name, content) => writeFileSync(join(folder, name), content);

test('a grid gives every combination of settings and options', () => {
  const entries = spelledOut({ method: 'benders', settings: { a: 1 }, grid: { workers: [1, 2], b: ['x', 'y'] } });
  expect(new Set(entries.map(({ label }) => label)).size).toBe(4);
  expect(entries[2]).toEqual({
    method: 'benders',
    label: 'benders a=1 workers=2 b=x',
    workers: 2,
    settings: { a: 1, b: 'x' },
  });
});

test('reference rows that are of no use get a note', () => {
  const rows = [
    { file: 'a.lp', value: 1, kind: 'optimum' },
    { file: 'bb.lp', value: 2, kind: 'optimal' },
  ];
  expect(matchReferences(rows, ['a.lp', 'b.lp']).notes).toEqual([
    expect.stringMatching(/a\.lp is not used: its kind "optimum"/),
    expect.stringMatching(/names b\.lp, and those of bb\.lp match no instance/),
  ]);
});

test('the API takes no command', () => {
  for (const entry of [{ solver: 'highs' }, { method: 'auto', outside: '{}' }])
    expect(suiteSchema.safeParse({ name: 's', instances: [{ generate: 'mip' }], methods: [entry] }).success).toBe(
      false,
    );
});

test("a glob finds a folder of CSV files, and an outside solver's plan is checked", async () => {
  mkdirSync(join(folder, 'set/rolls'), { recursive: true });
  const sheets = withKind(instanceSheets)(generateInstance(kindNamed('cutting-stock'), 'tiny', 1));
  for (const [name, bytes] of Object.entries(csvFiles(sheets))) write(`set/rolls/${name}`, bytes);
  write('set/pick.lp', 'Maximize\n obj: 3 x + 2 y\nSubject To\n both: x + y <= 1\nBinaries\n x y\nEnd\n');
  const answering = (solver, text) => ({
    ...{ solver, only: ['*.lp'], bound: 'bound (.+)', files: { 'model.sol': text } },
    command: [process.execPath, '-p', '"bound 4"'],
  });
  const absent = { solver: 'absent', command: ['no-such-solver'], only: ['*.lp'] };
  const methods = [
    { method: 'dantzig-wolfe', only: ['rolls'] },
    answering('fair', 'y 1'),
    answering('false', 'x 1\ny 1'),
    absent,
  ];
  write('suite.json', JSON.stringify({ folder: 'set', instances: ['*'], methods }));

  await lotfan('bench', 'suite.json', '--out', 'out');
  const runs = Papa.parse(readFileSync(join(folder, 'out/runs.csv'), 'utf8'), {
    header: true,
    skipEmptyLines: true,
  }).data;
  expect(runs).toMatchObject([
    { method: 'fair', status: 'feasible', objective: '2', bound: '4', gap: '1' },
    { method: 'false', state: 'failed', error: expect.stringMatching(/breaks a rule.*both/) },
    { method: 'absent', state: 'failed', error: 'there is no program "no-such-solver"' },
    { instance: 'rolls', status: 'optimal', columns: expect.stringMatching(/^\d+$/) },
  ]);
});
