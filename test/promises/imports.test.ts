import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';

/** Each may import only from those before it. */
const rooms = 'support model lp tables methods planning instances jobs report bench api kinds catalogue'.split(' ');
const roomOf = (path) => (path.startsWith('shared/') ? rooms.indexOf(path.split('/')[1]) : Infinity);

const imports = globSync('{shared,cli,functions,infra}/**/*.ts').flatMap((file) =>
  [
    ...readFileSync(file, 'utf8').matchAll(/^(?:import|export) (type )?[^;=]*?from '([^']+)'|import\('([^']+)'\)/gms),
  ].map(([, type, fixed, lazy]) => {
    const target = fixed ?? lazy;
    const path = target.startsWith('.') ? posix.join(posix.dirname(file), target) : undefined;
    return { file, target, path, runs: !type && !lazy };
  }),
);
const inShared = imports.filter(({ file }) => file.startsWith('shared/'));

it('imports run one way, and nothing in shared knows of AWS', () => {
  const wrong = inShared.filter(({ file, target, path }) =>
    path ? path.includes('/') && roomOf(path) > roomOf(file) : /aws|smithy/.test(target),
  );
  expect(inShared.length).toBeGreaterThan(500);
  expect(inShared.filter(({ file }) => roomOf(file) < 0)).toEqual([]);
  expect(wrong).toEqual([]);
});

it('a kind uses another kind, or a method, only through its front door', () => {
  const homeOf = (path) => /^shared\/(kinds\/[^/]+|methods)\/[^/]+\//.exec(path)?.[0];
  const wrong = inShared.filter(({ file, path = '' }) => {
    const home = homeOf(path);
    return /^shared\/(kinds|planning)\//.test(file) && home && home !== homeOf(file) && path !== `${home}index.ts`;
  });
  expect(wrong).toEqual([]);
});

it('no files import each other in a cycle', () => {
  const [finished, cycles] = [new Set(), []];
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (trail.includes(file) || finished.has(file)) return;
    for (const next of imports) if (next.file === file && next.runs && next.path) visit(next.path, [...trail, file]);
    finished.add(file);
  };
  for (const { file } of imports) visit(file, []);
  expect(cycles).toEqual([]);
});

it('no tolerance goes without a name', () => {
  const isNamed = /^(export )?const \w+ = |^\s*(\/\/|\/?\*)|\.default\(/;
  const bare = globSync('shared/**/*.ts', { ignore: '**/generate.ts' }).flatMap((file) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .flatMap((line, index) => (/\b[\d.]+e-\d/.test(line) && !isNamed.test(line) ? `${file}:${index + 1}` : [])),
  );
  expect(bare).toEqual([]);
});
