import { expect, test } from 'vitest';
import { cloudLatencies } from '../../functions/aws/figures.ts';
import { replay } from '../../shared/bench/projection/replay.ts';
import { range } from '../../shared/support/arrays.ts';

const instant = {
  ...cloudLatencies,
  timing: { ...cloudLatencies.timing, roundTrip: 1e-4 },
  ...{ isWatched: true, storeRead: 0, storeWrite: 0, coldStart: 0, requestSeconds: 0 },
  pickUp: { median: 1e-9, percentile99: 1e-9 },
  rampUp: { first: Infinity, perSecond: 0 },
};

function round(way, branch, sent, seconds, { packs = 1, count = 1, masterSeconds = 0 } = {}) {
  const pack = { count, sent, back: sent + seconds, seconds, bytes: 0 };
  return {
    task: 'task',
    method: 'method',
    branch,
    way,
    repeats: 1,
    masterSeconds,
    packs: range(packs).map(() => pack),
  };
}

/** Rounds of a second in the master and `work` seconds of tasks, as two workers ran them. */
function rounds(count, work) {
  const length = 1 + work / 2;
  const shape = { packs: 2, count: 4, masterSeconds: 1 };
  const all = range(count).map((at) => round('map', 'main', at * length + 1, work / 2, shape));
  return { rounds: all, seconds: count * length, mayRunInPlace: true };
}

/** Two calls at a time. */
function calls(count, each, branchOf) {
  const all = range(count).map((at) => round('call', branchOf(at), each * Math.floor(at / 2), each));
  return { rounds: all, seconds: (each * count) / 2, mayRunInPlace: true };
}

const secondsOn = async (recording, workers, latencies = instant) =>
  (await replay(recording, workers, latencies)).seconds;

test("without latencies, rounds follow Amdahl's law down to their smallest pieces", async () => {
  for (const [workers, expected] of [
    [1, 27],
    [2, 15],
    [8, 6],
    [64, 6],
  ]) {
    expect(await secondsOn(rounds(3, 8), workers)).toBeCloseTo(expected);
  }
  // The first round is untimed, and goes to 16 workers only.
  expect(await secondsOn({ ...rounds(3, 8), pieces: 1000 }, 64)).toBeCloseTo(3 + 8 / 16 + 16 / 64);
});

test('lanes spread over the workers, and chains do not', async () => {
  expect(
    await secondsOn(
      calls(16, 1, () => 'lanes'),
      8,
    ),
  ).toBeCloseTo(2);
  expect(
    await secondsOn(
      calls(16, 1, (at) => `chain ${at % 2}`),
      8,
    ),
  ).toBeCloseTo(8);
  expect(
    await secondsOn(
      calls(16, 1, (at) => `chain ${at % 2}`),
      1,
    ),
  ).toBeCloseTo(16);
});

test('workers join at the pace of the ramp-up', async () => {
  const ramping = { ...instant, rampUp: { first: 5, perSecond: 5 } };
  expect(
    await secondsOn(
      calls(20, 100, () => 'lanes'),
      256,
      ramping,
    ),
  ).toBeCloseTo(100 + 15 / 5);
});

test('more workers do not slow short rounds down', async () => {
  const recording = { ...rounds(20, 1), pieces: 1000 };
  const [few, many] = await Promise.all([8, 256].map((workers) => secondsOn(recording, workers, cloudLatencies)));
  expect(many).toBeLessThan(1.1 * few);
});

test('looking for the results of many workers leaves the orchestrator time for other things', async () => {
  const warm = { ...cloudLatencies, coldStart: 0, rampUp: instant.rampUp };
  const { seconds, requestSeconds } = await replay(
    calls(1024, 2, () => 'lanes'),
    256,
    warm,
  );
  expect(requestSeconds / seconds).toBeLessThan(0.75);
});
