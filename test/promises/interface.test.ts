import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createProgram } from '../../cli/program.ts';
import * as library from '../../index.ts';
import { createApi } from '../../shared/api/app.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { kinds } from '../support/instances.ts';
import { MemoryStore } from '../support/memory-store.ts';

const fixture = 'test/fixtures/interface.txt';
const prefixed = (prefix, names) => names.map((name) => `${prefix} ${name}`);

function flagsOf(command, path = command.name()) {
  const flags = command.options.map(({ long }) => long);
  return [path, ...prefixed(path, flags), ...command.commands.flatMap((sub) => flagsOf(sub, `${path} ${sub.name()}`))];
}

async function routesAndFields() {
  const app = createApi({ catalogue: builtIn, store: new MemoryStore() });
  const { paths, components } = await (await app.request('/openapi.json')).json();
  return [
    ...Object.entries(paths).flatMap(([path, verbs]) => prefixed(`route ${path}`, Object.keys(verbs))),
    ...Object.entries(components.schemas).flatMap(([name, { properties = {} }]) =>
      prefixed(`json ${name}`, Object.keys(properties)),
    ),
  ];
}

const settingsOf = (path, { settings }) => [path, ...prefixed(`${path} --set`, Object.keys(settings?.shape ?? {}))];

it('keeps every name that programs may rely on, and lists the new ones', async () => {
  const present = [
    ...prefixed('export', Object.keys(library)),
    ...flagsOf(createProgram()),
    ...(await routesAndFields()),
    ...kinds.flatMap((kind) => [
      ...settingsOf(`kind ${kind.name}`, kind),
      ...kind.methods.flatMap((method) => settingsOf(`kind ${kind.name} ${method.name}`, method)),
    ]),
  ].sort();
  // Checked first, so that updating the snapshot cannot drop a name.
  const promised = readFileSync(fixture, 'utf8').split('\n');
  expect(promised.filter((name) => name && !present.includes(name))).toEqual([]);
  await expect(`${present.join('\n')}\n`).toMatchFileSnapshot(`../../${fixture}`);
});
