import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { decode, encode } from '../../shared/jobs/codec.ts';
import { Dispatcher } from '../../shared/jobs/solving/dispatcher.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { solveInline } from '../support/solve.ts';

/** A dispatcher that has seen one task of this length, a third of a second away from its workers. */
function dispatcherFor(seconds, fanOut = 'auto') {
  const dispatcher = new Dispatcher({ request: { port: { on() {} }, job: { options: { fanOut } } } }, 0.3);
  if (seconds !== undefined) dispatcher.time('price', 1, seconds);
  return dispatcher;
}

it.each([
  ['not yet timed, one pack per worker', undefined, 'auto', 100, 8],
  ['quicker than a trip, in place', 1e-4, 'auto', 100, 0],
  ['forced out, one pack per worker', 1e-4, 'always', 100, 8],
  ['worth a trip, one pack per worker', 0.05, 'auto', 100, 8],
  ['long, several packs per worker', 10, 'auto', 100, 32],
  ['fewer than the workers, one pack each', 10, 'auto', 3, 3],
])('packs tasks that are %s', (_, seconds, fanOut, tasks, packs) => {
  expect(dispatcherFor(seconds, fanOut).packCount('price', tasks, 8)).toBe(packs);
});

it('carries typed arrays and infinities through a message', () => {
  const value = {
    duals: Float64Array.of(0.1, -Infinity),
    rows: [Int32Array.of(1, 2, 3).subarray(1)],
    bound: -Infinity,
  };
  expect(decode(encode(value))).toEqual(value);
});

it('answers a task that is asked for again, word for word', async () => {
  const echo = { name: 'echo', run: (input) => input };
  const solve = async (run) => run.detail('answers', [await run.call(echo, () => 7), await run.call(echo, () => 7)]);
  const { methods } = kindNamed('mip');
  methods.push({ name: 'twice', summary: '', exact: false, settings: z.object({}), tasks: [echo], solve });
  onTestFinished(() => void methods.pop());
  const result = await solveInline(generateInstance(kindNamed('mip'), 'tiny', 1), { method: 'twice', workers: 1 });
  expect([result.details.answers, result.details.fanOut.solves]).toEqual([[7, 7], 2]);
});
