import { expect, it } from 'vitest';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { instanceBytes } from '../../shared/instances/instance-bytes.ts';
import { openInstance } from '../../shared/jobs/stored-instance.ts';
import { packing } from '../../shared/kinds/models/mip/packing.ts';
import { range } from '../../shared/support/arrays.ts';
import { InputError } from '../../shared/support/errors.ts';
import { Random } from '../../shared/support/random.ts';
import { kindNamed, readInstance, withKind } from '../support/instances.ts';
import { inlineRuntime } from '../support/solve.ts';

/** Each row is met by its cheapest column, at a cost of 2. */
function coveringMps(columns, rows) {
  const lines = [
    'NAME\nROWS\n N cost',
    ...range(rows).map((row) => ` G need${row}`),
    'COLUMNS',
    ...range(columns).map((column) => ` é${column} cost ${1 + Math.floor(column / rows)} need${column % rows} 1`),
    'RHS',
    ...range(rows).map((row) => ` RHS need${row} 2`),
    'ENDATA',
  ];
  return { name: 'wide.mps', bytes: Buffer.from(lines.join('\n')) };
}

it('keeps a large model in arrays from the file to the plan, and gives its rows to whoever asks', async () => {
  const instance = await readInstance(coveringMps(101_000, 50));
  const stored = withKind(instanceBytes)(instance);
  const runtime = inlineRuntime();
  const { id } = await runtime.jobs.submit(instance, { method: 'monolithic' });
  expect(await runtime.follow(id).finally(() => runtime.close())).toMatchObject({ status: 'optimal', objective: 100 });
  expect(kindNamed('mip').packing.isPacked(instance)).toBe(true);
  expect(stored.length).toBeLessThan(7e6);

  for (const copy of [
    await openInstance(builtIn, 'job', stored),
    await readInstance({ name: 'upload', bytes: stored }),
  ]) {
    expect(copy.variables.at(-1)).toEqual({ variable: 'é100999', cost: 2020 });
    expect(copy.coefficients).toHaveLength(101_000);
    expect(kindNamed('mip').packing.isPacked(copy)).toBe(false);
  }
});

it('reads damaged arrays as a sound model or not at all', async () => {
  const [sound, random] = [packing.toBytes(await readInstance(coveringMps(6, 2))), new Random(1)];
  const outcomes = new Set();
  for (const _ of range(600)) {
    const bytes = random.chance(0.2) ? sound.slice(0, random.below(sound.length)) : Uint8Array.from(sound);
    bytes[random.below(bytes.length)] = random.pick([0, 1, 127, 255, random.below(256)]);
    const instance = await readInstance({ name: 'upload', bytes }).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
    });
    outcomes.add(instance === undefined);
    for (const { constraint, variable } of instance?.coefficients ?? []) expect(constraint && variable).toBeTruthy();
  }
  expect(outcomes.size).toBe(2);
});
