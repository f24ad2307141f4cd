import { readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';

/** Each may import only from those before it. */
const layers = ['support', 'model', 'tables', 'methods', 'problems', 'jobs', 'report', 'bench', 'api'];
const layerOf = (path) => (path.startsWith('shared') ? layers.indexOf(path.split(/[\\/]/)[1]) : Infinity);

it('imports run one way, and nothing in shared knows of AWS', () => {
  const imports = globSync('shared/**/*.ts').flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => ({ file, target })),
  );
  const wrong = imports.filter(({ file, target }) => {
    if (!target.startsWith('.')) return /aws|smithy/.test(target);
    const path = join(dirname(file), target);
    return path.includes(sep) && layerOf(path) > layerOf(file);
  });
  expect(imports.length).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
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
