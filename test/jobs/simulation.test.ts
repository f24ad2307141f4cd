import { describe, expect, it } from 'vitest';
import { Core, VirtualClock } from '../../shared/jobs/simulation/virtual-clock.ts';
import { now, onClock, pause } from '../../shared/support/time.ts';
import { commandIn, scratchFolder } from '../support/command.ts';
import { expectClose } from '../support/solve.ts';

describe('the virtual clock', () => {
  /** Runs each story from time 0 on its core, and gives the times at which they end, in tens of seconds. */
  async function endsOf(stories) {
    const clock = new VirtualClock(0);
    const ends = [];
    for (const [index, [core, story]] of stories.entries()) {
      clock.schedule(core, 0, () => story(clock).then(() => ends.push([index, Math.round(now() / 10)])));
    }
    await onClock(clock, () => clock.run(() => ends.length === stories.length));
    return Object.values(Object.fromEntries(ends));
  }
  const computing = (seconds) => async (clock) => clock.charge(seconds);

  it('runs cores side by side, and the events of one core in turn', async () => {
    const shared = new Core();
    const stories = [shared, shared, new Core()].map((core) => [core, computing(100)]);
    expect(await endsOf(stories)).toEqual([10, 20, 10]);
  });

  it('charges nothing for waiting, and holds an answer back until its core is free', async () => {
    const [busy, free] = [new Core(), new Core()];
    const ask = (clock) => clock.request(20, () => {}, 30);
    expect(
      await endsOf([
        [busy, ask],
        [busy, computing(90)],
        [free, ask],
        [free, () => pause(1000)],
      ]),
    ).toEqual([9, 9, 5, 100]);
    expect(free.busySeconds).toBeLessThan(5);
  });
});

describe('--simulate', () => {
  const lotfan = commandIn(scratchFolder());
  const json = async (...words) => JSON.parse((await lotfan(...words, '--json')).stdout);
  const benders = ['solve', 'farm.json', '--method', 'benders', '--fan-out', 'always'];

  it('solves on virtual workers, stores the job, and serves "project"', async () => {
    await lotfan('generate', 'stochastic', '--size', 'small', '--out', 'farm.json');
    const real = await json(...benders, '--workers', 2);
    const simulated = await json(...benders, '--workers', 8, '--simulate');
    expect(simulated).toMatchObject({
      status: 'optimal',
      details: { simulation: { workers: 8 }, fanOut: { workers: 8 } },
    });
    expectClose(simulated.objective, real.objective, 2e-4);
    const { simulation, fanOut } = simulated.details;
    expect(Object.keys(simulation)).toEqual(['workers', 'busySeconds', 'realSeconds']);
    expect(fanOut.startSeconds).toBeGreaterThan(1);
    expect(simulated.seconds).toBeGreaterThan(fanOut.startSeconds);
    expect(simulated.usage.functionSeconds).toBeGreaterThan(8 + simulation.busySeconds);
    expect(simulated.usage.dollars).toBeGreaterThan(0);
    expect(await json('jobs', 'result', simulated.job)).toEqual(simulated);

    const { projections, checks } = await json('project', real.job, '--workers', '4', '--pieces', 10, '--warm');
    const figures = [
      'dollars',
      'ownSeconds',
      'packs',
      'requestSeconds',
      'seconds',
      'storeReads',
      'workers',
      'workersUsed',
    ];
    expect(Object.keys(projections[0]).sort()).toEqual(figures);
    expect(projections[0]).toMatchObject({ workers: 4, workersUsed: 4 });
    expect(checks).toEqual([{ job: real.job, workers: 2, real: real.seconds, replayed: expect.any(Number) }]);
  });

  it('is what --latencies needs', async () => {
    const { code, stderr } = await lotfan(...benders, '--latencies', 'local');
    expect([code, stderr]).toEqual([2, expect.stringContaining('only for a simulation')]);
  });
});
