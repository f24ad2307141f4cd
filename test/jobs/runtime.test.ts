import { describe, expect, it, vi } from 'vitest';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { Lease } from '../../shared/jobs/lease.ts';
import { keys, load, save } from '../../shared/jobs/objects.ts';
import { orchestrate } from '../../shared/jobs/orchestrator.ts';
import { wrapStore } from '../../shared/jobs/store.ts';
import { sweep } from '../../shared/jobs/sweep.ts';
import { priceOf } from '../../shared/jobs/usage.ts';
import { pause } from '../../shared/support/time.ts';
import { lapseLease, testTiming } from '../support/faulty-cloud.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { instance, lines, setUp, tariff } from '../support/one-job.ts';
import { roleOf } from '../support/roles.ts';
import { inlineSandbox } from '../support/solve.ts';

const planAt = (cost) => ({ bound: -Infinity, best: { cost, plan: { values: [] }, breakdown: {} } });

/** A store that lets `action` happen just before the first write of `key`. */
function interrupting(store, key, action) {
  const actions = [action];
  return {
    ...wrapStore(store, (call) => call()),
    async put(...words) {
      if (words[0] === key) await actions.pop()?.();
      return store.put(...words);
    },
  };
}

describe('a lease', () => {
  it('goes to one of many, and fences out its holder once it has passed on', async () => {
    const { store, id } = await setUp();
    const takers = await Promise.all([1, 2, 3, 4].map(() => Lease.take(store, id, 600)));
    const holders = takers.filter((taker) => taker !== 'held');
    expect(holders).toHaveLength(1);
    await lapseLease(store, id);
    expect((await Lease.take(store, id, 600)).record).toMatchObject({ shift: 2, crashes: 1 });
    expect(await holders[0].renew({ seconds: 9 })).toBeUndefined();
    expect(await holders[0].release({ state: 'finished' })).toBeUndefined();
    expect(holders[0].hasLapsed).toBe(true);
  });

  it('is taken by a write that the store wrongly reports as refused', async () => {
    const { store, id } = await setUp();
    const put = store.put.bind(store);
    vi.spyOn(store, 'put').mockImplementationOnce(async (...words) => !(await put(...words)));
    expect((await Lease.take(store, id, 600)).record.shift).toBe(1);
  });
});

describe('a ledger', () => {
  it('hands its checkpoint on, and takes only better plans from an overtaken shift', async () => {
    const { store, id, startShift } = await setUp();
    const old = await startShift();
    await lapseLease(store, id);
    const { ledger } = await startShift();
    ledger.hear(planAt(20), 'new');
    ledger.setState('tree', 'new');
    await ledger.save();
    old.ledger.hear(planAt(10), 'old');
    old.ledger.setState('tree', 'old');
    await old.ledger.save();
    await lapseLease(store, id);
    const next = (await startShift()).ledger;
    expect([next.states, next.summary().objective]).toEqual([{ tree: 'new' }, 10]);
  });

  it('shows a plan only once it is saved, and saves it again after an error', async () => {
    const { store, startShift } = await setUp();
    const { ledger } = await startShift();
    ledger.hear(planAt(20), 'search');
    vi.spyOn(store, 'put').mockRejectedValueOnce(new Error('503'));
    await expect(ledger.save()).rejects.toThrow('503');
    expect(ledger.summary().objective).toBeNull();
    await ledger.save();
    expect(ledger.summary().objective).toBe(20);
  });

  it('recovers what a worker found for an orchestrator that died', async () => {
    const { store, id, startShift } = await setUp();
    await startShift();
    await save(store, keys.packClaim(id, 'pack', 0), { standing: planAt(7) });
    await lapseLease(store, id);
    expect((await startShift()).ledger.standing.best.cost).toBe(7);
  });
});

describe('the end of a shift', () => {
  it("cannot overwrite its successor's result", async () => {
    const { store, id, jobs, startShift, runToEnd } = await setUp();
    const overtake = () => lapseLease(store, id).then(runToEnd);
    await (await startShift()).close({ reason: 'method-ended' }, interrupting(store, keys.result(id), overtake));
    expect((await jobs.result(id)).status).toBe('optimal');
  });

  it.each([
    ['cancelled', {}, undefined],
    ['out of time', { reason: 'method-ended' }, { timeLimit: 5 }],
  ])('honours a resume that comes as the job is ending %s', async (_, ending, extension) => {
    const { store, id, jobs, control, startShift } = await setUp();
    const shift = await startShift();
    if (!extension) await jobs.cancel(id);
    const resume = async () => {
      await jobs.resume(id, extension);
      control.length = 0;
    };
    await shift.close(ending, interrupting(store, keys.result(id), resume));
    expect([(await jobs.status(id)).state, control]).toEqual(['queued', [{ job: id }]]);
  });
});

describe('a job', () => {
  it("survives the death of its method's thread, but not for ever", async () => {
    const once = vi.fn(inlineSandbox.run).mockRejectedValueOnce(new Error('out of memory'));
    expect(await (await setUp({ sandbox: { run: once } })).runToEnd()).toMatchObject({ status: 'optimal', shift: 2 });
    const always = { run: () => Promise.reject(new Error('out of memory')) };
    const { failure } = await (await setUp({ sandbox: always })).runToEnd();
    expect(failure.message).toBe("the solver's thread died: out of memory");
  });

  it('fails when no orchestrator survives it, even if its checkpoint cannot be fetched', async () => {
    const { store, id, runToEnd } = await setUp();
    const get = store.get.bind(store);
    vi.spyOn(store, 'get').mockImplementation((key) =>
      key === keys.checkpoint(id) ? Promise.reject(new Error('500')) : get(key),
    );
    expect(await runToEnd()).toMatchObject({
      state: 'failed',
      failure: { message: expect.stringMatching(/died 13 times/) },
    });
  });

  it('is created once, whichever write of its submission a crash follows', async () => {
    for (let writes = 1; writes <= 4; writes++) {
      const [store, control] = [new MemoryStore(), []];
      const send = async (messages) => void control.push(...messages);
      let left = writes;
      const crashing = wrapStore(store, async (call, access) => {
        const answer = await call();
        if (access === 'put' && --left === 0) throw new Error('crash');
        return answer;
      });
      await expect(
        new Jobs({ catalogue: builtIn, store: crashing, control: { send } }).submit(instance, {}, { id: 'a' }),
      ).rejects.toThrow('crash');
      const jobs = new Jobs({ catalogue: builtIn, store, control: { send } });
      await jobs.submit(instance, {}, { id: 'a' });
      expect([(await jobs.list()).jobs.length, control]).toEqual([1, [{ job: 'a' }]]);
    }
  });

  it('fails with the reason for which its upload was rejected', async () => {
    const { jobs, services } = await setUp();
    const { id } = await jobs.reject({ key: 'inbox/week 7.json' }, 'no such option');
    await orchestrate(id, services);
    expect(await jobs.status(id)).toMatchObject({
      name: 'week 7.json',
      state: 'failed',
      failure: { message: 'no such option' },
    });
  });
});

it('sweeps up a dead job at once, a waiting one after a while, and no other', async () => {
  const { store, id, services, startShift, runToEnd } = await setUp();
  expect(await sweep(services, 600)).toEqual([]);
  expect(await sweep(services, 0)).toEqual([id]);
  await startShift();
  expect(await sweep(services, 0)).toEqual([]);
  await pause(0.01);
  await lapseLease(store, id);
  expect(await sweep(services, 600)).toEqual([id]);
  expect(await sweep(services, 600)).toEqual([]);
  await runToEnd();
  expect([await sweep(services, 0), await store.list(keys.openJobs)]).toEqual([[], []]);
});

describe('a budget', () => {
  it('of tasks is kept exactly, and can be raised', async () => {
    const { jobs, id, runToEnd } = await setUp({ problem: lines, options: { method: 'relax-and-fix', maxTasks: 1 } });
    expect((await runToEnd()).result).toMatchObject({ stopReason: 'budget', stats: { queuedTasks: 1 } });
    await jobs.resume(id, { maxTasks: 1000 });
    const { result } = await runToEnd();
    expect(result.plan).not.toBeNull();
    expect(result.stopReason).not.toBe('budget');
  });

  it('of dollars stops a job that would otherwise wait out its time', async () => {
    const { runToEnd } = await setUp({
      options: { maxDollars: 0.5 },
      onInvitation: () => {},
      onTask: () => {},
      tariff,
    });
    const { state, result } = await runToEnd();
    expect([state, result.stopReason]).toEqual(['finished', 'budget']);
    expect(result.usage.dollars).toBeGreaterThanOrEqual(0.5);
  });

  it('counts the orchestrator and its workers', async () => {
    const { store, id, runToEnd } = await setUp({ tariff, timing: { ...testTiming, patience: Infinity } });
    const { usage, stats } = (await runToEnd()).result;
    expect(usage.invocations).toBe(2);
    // The job, the pack, the dismissal, and the worker's start, readiness and result.
    expect(usage.messages).toBeGreaterThanOrEqual(6);
    expect(usage.gigabyteSeconds).toBeGreaterThan(5 * stats.workerSeconds);
    expect(usage.dollars).toBeCloseTo(priceOf(usage, tariff), 9);
    expect((await load(store, keys.record(id))).usage).toEqual(usage);
  });
});

it.each(['api', 'intake'])(
  'is cancelled under the %s role with what its workers found, after its orchestrator died',
  async (entry) => {
    const { store, id, services, startShift } = await setUp();
    await startShift();
    await save(store, keys.packClaim(id, 'pack', 0), { standing: planAt(7) });
    await lapseLease(store, id);
    const denials = [];
    const job = await new Jobs({ ...services, store: roleOf(entry, denials).store(store) }).cancel(id);
    expect([job.state, job.objective, denials]).toEqual(['cancelled', 7, []]);
  },
);

it('stays in the sweep until its answer has been delivered', async () => {
  const deliver = vi.fn().mockRejectedValueOnce(new Error('503')).mockRejectedValueOnce(new Error('503'));
  const { store, id, services, runToEnd } = await setUp({ deliver });
  expect((await runToEnd()).state).toBe('finished');
  await expect(sweep(services)).rejects.toThrow('503');
  expect(await store.list(keys.openJobs)).toEqual([keys.open(id)]);
  await sweep(services);
  expect([deliver.mock.calls.length, await store.list(keys.openJobs)]).toEqual([3, []]);
});
