import { expect, test } from 'vitest';
import { checkBaseline } from '../../shared/bench/baseline.ts';
import { benchmarkFiles } from '../../shared/bench/files.ts';
import { shortMarkdown, updatePage } from '../../shared/bench/markdown.ts';
import { viewOf } from '../../shared/bench/measures.ts';
import { primalIntegral, traceOf } from '../../shared/bench/outcome.ts';
import { contradiction, matchReferences } from '../../shared/bench/reference.ts';
import { readReferences } from '../../shared/bench/reference-csv.ts';
import { range } from '../../shared/support/arrays.ts';

const options = { settings: {}, timeLimit: 15, workers: 1, seed: 1 };

function run(instance, method, objective?, seconds = 15, more = {}) {
  if (objective === undefined) return { instance, method, options, state: 'missing' };
  const [status, bound] = seconds < 15 ? ['optimal', objective] : ['feasible', 90];
  const figures = { status, objective, bound, gap: 1 - bound / objective, seconds, solverSeconds: seconds };
  return { instance, method, options, state: 'done', outcome: { ...figures, trace: [[1, objective]], ...more } };
}

function benchmark(runs, { names = ['a', 'b', 'c'], targets = [] } = {}) {
  const instances = names.map((name) => ({ name, reference: { value: 100 } }));
  return viewOf({ name: names[0], runs, instances, targets, notes: [], concurrency: 1, platform: {} });
}

const runs = [
  run(0, 'new', 100, 1),
  run(0, 'old', 100, 3),
  run(1, 'new', 100, 7),
  run(1, 'old', 125),
  run(2, 'new', 103),
  run(2, 'old'),
];

test('methods are compared only over the instances that they share', () => {
  const { comparisons, profiles } = benchmark(runs);
  expect(comparisons).toMatchObject([
    { instances: ['a', 'b', 'c'], methods: [{ method: 'new', proven: 2, reached: 2, excess: expect.closeTo(0.01) }] },
    {
      instances: ['a', 'b'],
      methods: [
        { method: 'new', seconds: expect.closeTo(3), primalIntegral: 1, solverSeconds: 8 },
        { method: 'old', proven: 1, excess: 0.125, seconds: expect.closeTo(7), primalIntegral: expect.closeTo(2.4) },
      ],
    },
  ]);
  expect(profiles[0].lines.map(({ points }) => points.slice(0, -1))).toEqual([
    [[1, 1]],
    [
      [1, 0],
      [3, 0.5],
    ],
  ]);
  expect(shortMarkdown(benchmark(runs))).toMatch(/Set 2: a and b\.\n- Not run: 1 of the 3 runs of old \(c\)/);
});

test('a maximisation is worse below its reference', () => {
  const [row] = benchmark([run(0, 'new', 80, 15, { maximise: true, bound: 110 })]).rows;
  expect(row).toMatchObject({ excess: 0.2, primalIntegral: expect.closeTo(1 + 14 * 0.2), wrong: undefined });
});

test('a target stays open while missing runs could change it', () => {
  const targets = [{ method: 'old', target: { plans: 2, reached: 2, proven: 3, excess: 0.5, slowest: 10 } }];
  const verdicts = benchmark(runs, { targets }).targets.map(({ verdict }) => verdict);
  expect(verdicts).toEqual(['met', 'missed', 'open', 'open', 'missed']);
});

test('thinning a trace keeps its ends and nearly all of its integral', () => {
  const events = range(200).map((step) => ({ seconds: 0.1 * 1.03 ** step, objective: 100 + 900 / (1 + step) }));
  const [whole, thin] = [events.map(({ seconds, objective }) => [seconds, objective]), traceOf(events)];
  expect([thin.length, thin[0][1], thin.at(-1)[1]]).toEqual([24, 1000, 104.5]);
  expect(primalIntegral(thin, 100, 60) / primalIntegral(whole, 100, 60)).toBeCloseTo(1, 1);
});

test.each([
  [{ value: 100 }, { objective: 110, bound: 101 }, /cuts off/],
  [{ value: 100 }, { objective: 90, bound: 99, maximise: true }, /cuts off/],
  [{ value: 100, isOptimal: true }, { objective: 99, bound: null }, /beats/],
  [{ value: 100, bound: 95 }, { objective: 94, bound: null }, /beats/],
  [{ value: 100 }, { status: 'infeasible', objective: null, bound: null }, /infeasible/],
  [{ value: 100, bound: 95 }, { objective: 96, bound: 96 }, /^$/],
])('contradictions of %j by %j', (reference, outcome, message) => {
  expect(contradiction(reference, outcome) ?? '').toMatch(message);
});

test('references are read as spreadsheets save them, and found under another ending', () => {
  const clean = 'file,value,kind,source\na.txt,1.5,optimal,"X, 2001"\na.txt,1,lp-bound,\nb,2,optimal,\nb,3,optimal,\n';
  const saved = '\ufeffKind; File ;VALUE\r\n\r\nOptimal;a.txt;1,5\r\nlp-bound;a.txt;1\r\noptimal;b;2\r\noptimal;b;3';
  const rows = readReferences(Buffer.from(clean));
  expect(readReferences(Buffer.from(saved, 'utf16le'))).toEqual(rows);
  const { references, notes } = matchReferences(rows, ['a.lp', 'b']);
  expect([references[0].value, references[1].value, notes[0]]).toEqual([
    1.5,
    undefined,
    expect.stringMatching(/^b has 2 different/),
  ]);
  expect(() => readReferences(Buffer.from('file,value\na,1\nb,\n'))).toThrow('row 3: the value ""');
});

test('a baseline tells regressions from noise', () => {
  const against = (...now) => checkBaseline(benchmark(now).rows, benchmark(runs).rows, 0.005).regressions;
  expect(against(run(0, 'new', 100, 1.2), run(2, 'new', 103.2), run(2, 'old', 500))).toEqual([]);
  expect(against(run(2, 'new', 104))).toEqual(['c, new, seed 1: the objective went from 103 to 104']);
  expect(against(run(0, 'new', 100, 2))).toEqual(['new: the mean time rose from 1.00 s to 2.00 s']);
  expect(against(run(1, 'new', 100))[0]).toMatch(/no longer proven/);
  expect(against({ ...run(2, 'new'), state: 'failed', error: 'boom' })).toEqual(['c, new, seed 1: it now fails: boom']);
});

test('names stay text in every format', () => {
  const name = '=1+1|<script>x</script>';
  const files = benchmarkFiles(benchmark([run(0, name, 100, 1)], { names: [name] }));
  for (const file of ['report.html', 'report.md']) expect(files[file]).not.toMatch(/<script>/);
  expect(files['report.html']).toMatch(/<svg/);
  expect(files['report.md']).toContain('=1+1\\|\\<script');
  for (const file of ['runs.csv', 'summary.csv', 'profile.csv']) expect(String(files[file])).toMatch(/(^|,)"?'=1\+1/m);
});

test('a page keeps its prose, and its table when there are no results', () => {
  const page = updatePage('Before\n<!-- suite s -->\nstale\n<!-- /suite s -->\nAfter\n', 's', benchmark(runs));
  expect(page).toBe(`Before\n<!-- suite s -->\n${shortMarkdown(benchmark(runs))}<!-- /suite s -->\nAfter\n`);
  expect(updatePage(page, 's', benchmark([run(0, 'new')]))).toBe(page);
  expect(() => updatePage('<!-- suite s -->', 's', benchmark(runs))).toThrow('/suite s');
});
