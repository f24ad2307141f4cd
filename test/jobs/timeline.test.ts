import { expect, test } from 'vitest';
import { endOf, loadTimeline, startOf, Timeline } from '../../shared/jobs/timeline.ts';
import { range, sum } from '../../shared/support/arrays.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { inlineRuntime } from '../support/solve.ts';

const total = (rounds, figure) => sum(rounds.flatMap(({ packs }) => packs.map((pack) => pack[figure])));

test('a crowded timeline grows coarser, and keeps its totals and its lanes', () => {
  const timeline = new Timeline();
  for (const step of range(10_000)) {
    const call = (sent) => ({
      task: 'window',
      method: 'windows',
      branch: 'windows',
      way: 'call',
      repeats: 1,
      masterSeconds: 0.25,
      packs: [{ count: 1, sent, back: sent + 1, seconds: 0.75, bytes: 10 }],
    });
    timeline.add([call(1000 + step), call(1000.5 + step)], 1000);
  }
  const { rounds } = timeline;
  expect(rounds.length).toBeLessThanOrEqual(4000);
  expect([total(rounds, 'count'), total(rounds, 'seconds')]).toEqual([20_000, 15_000]);
  expect(sum(rounds.map(({ repeats }) => repeats))).toBe(20_000);
  expect(sum(rounds.map(({ masterSeconds }) => masterSeconds))).toBe(5000);
  expect([startOf(rounds[0]), Math.max(...rounds.map(endOf))]).toEqual([0, 10_000.5]);
  for (const round of rounds) expect(round.packs[0].seconds).toBeLessThanOrEqual(endOf(round) - startOf(round));
});

test('a job records every task, and a later shift adds to the record', async () => {
  const store = new MemoryStore();
  const runtime = inlineRuntime({ store });
  const instance = generateInstance(kindNamed('parallel-lines'), 'small', 1);
  const { id } = await runtime.jobs.submit(instance, { method: 'search', timeLimit: 0.4 });
  await runtime.follow(id);
  const first = await loadTimeline(store, id);
  await runtime.jobs.resume(id, { timeLimit: 0.6 });
  const result = await runtime.follow(id);
  await runtime.close();

  const rounds = await loadTimeline(store, id);
  expect(rounds.slice(0, first.length)).toEqual(first);
  expect(total(rounds, 'count')).toBe(result.stats.tasks);
  for (const round of rounds) expect(endOf(round)).toBeLessThanOrEqual(result.seconds);
});
