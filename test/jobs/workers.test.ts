import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { keys } from '../../shared/jobs/objects.ts';
import { orchestrate } from '../../shared/jobs/orchestrator.ts';
import { abandonTask } from '../../shared/jobs/sweep.ts';
import { fairShare, runningJobs } from '../../shared/jobs/workers/roster.ts';
import { reside, work } from '../../shared/jobs/workers/worker.ts';
import { sum } from '../../shared/support/arrays.ts';
import { pause } from '../../shared/support/time.ts';
import { testTiming } from '../support/faulty-cloud.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { instance, lines, setUp, tariff } from '../support/one-job.ts';
import { inlineSandbox } from '../support/solve.ts';

const patient = { ...testTiming, patience: Infinity };
const scenarios = generateInstance(kindNamed('stochastic'), 'tiny', 1);
const benders = { method: 'benders', fanOut: 'always' };
const nobody = () => {};

/** Workers whose packs go to `solve`, with the real solve as its last argument. */
function solvingBy(solve) {
  const run = (request, kill) =>
    request.role === 'tasks'
      ? solve(request, kill, () => inlineSandbox.run(request, kill))
      : inlineSandbox.run(request, kill);
  return {
    onInvitation: (invitation, services) => reside(invitation, { ...services, sandbox: { run } }),
    onTask: (message, services) => work(message, { ...services, sandbox: { run } }),
  };
}

/** As a solver that is busy until it is told to stop. */
async function untilStopped({ stopFlag }) {
  while (!stopFlag[0]) await pause(0.005);
  return { output: { outputs: '[]', seconds: 0 } };
}

/** A worker that dies, without a word, while it is on its first pack. */
function dying(start) {
  return (message, services) => {
    let isDead = false;
    const unlessDead = (target) =>
      new Proxy(target, { get: (_, name) => (isDead ? () => new Promise(nobody) : target[name].bind(target)) });
    const run = async (request, kill) => {
      if (request.role !== 'tasks') return inlineSandbox.run(request, kill);
      isDead = true;
      request.port.close();
      return new Promise(nobody);
    };
    const channel = (index) => ({ ...services.channel(index), news: unlessDead(services.channel(index).news) });
    return start(message, { ...services, store: unlessDead(services.store), channel, sandbox: { run } });
  };
}

describe('a pack', () => {
  it('is claimed, so that a repeated or outdated message solves nothing', async () => {
    const solve = vi.fn((_request, _kill, really) => really());
    const workers = solvingBy(solve);
    const { tasks, runToEnd, services } = await setUp({
      ...workers,
      carry: (message) => {
        if (message.id) void workers.onTask(message, services);
        return [message, message];
      },
      timing: patient,
    });
    expect((await runToEnd()).status).toBe('optimal');
    await workers.onTask(tasks[0], services);
    expect([tasks.length, solve.mock.calls.length]).toEqual([1, 1]);
  });

  it('is sent again under the same id when lost', async () => {
    let seen = 0;
    const { tasks, runToEnd } = await setUp({ carry: (message) => (message.id && seen++ === 0 ? [] : [message]) });
    expect((await runToEnd()).status).toBe('optimal');
    expect(tasks[1]).toMatchObject({ id: tasks[0].id, copy: 0 });
  });

  it('is not solved again when only its news is lost', async () => {
    const { runToEnd } = await setUp({ carry: (message) => (message.result ? [] : [message]) });
    expect((await runToEnd()).result).toMatchObject({
      status: 'optimal',
      details: { fanOut: { packs: 1, solves: 1 } },
    });
  });

  it('goes to the trigger when no resident can be started', async () => {
    const onTask = vi.fn(work);
    const { services, runToEnd } = await setUp({ onTask, timing: patient });
    services.fleet.invite = () => Promise.reject(new Error('AccessDenied'));
    expect((await runToEnd()).status).toBe('optimal');
    expect(onTask).toHaveBeenCalledOnce();
  });

  it('is worked off without waiting again once no worker has come', async () => {
    const { tasks, runToEnd } = await setUp({
      problem: lines,
      options: { method: 'relax-and-fix', workers: 1 },
      onInvitation: nobody,
      spareSandbox: inlineSandbox,
      timing: patient,
    });
    const { result } = await runToEnd();
    expect(result.plan).not.toBeNull();
    expect(result.stats.queuedTasks).toBeGreaterThan(1);
    expect(tasks).toHaveLength(1);
  });

  it('that kills its workers fails its job with the cause, and never runs beside the master', async () => {
    const spareSandbox = { run: vi.fn(inlineSandbox.run) };
    const { state, failure } = await (
      await setUp({ onInvitation: dying(reside), onTask: dying(work), spareSandbox })
    ).runToEnd();
    expect([state, spareSandbox.run.mock.calls.length]).toEqual(['failed', 0]);
    expect(failure.message).toMatch(/failed 6 times: every worker that took it died/);
  });

  it.each([
    [
      'crashes its thread',
      solvingBy(() => Promise.reject(new Error('out of memory'))),
      /failed 3 times: .*out of memory/,
    ],
    [
      "uses up the trigger's deliveries",
      { fleet: { channels: 0 }, onTask: (message, { store }) => abandonTask(message, store) },
      /failed 3 times: every worker that took it died/,
    ],
  ])('fails its job with the cause when it always %s', async (_, workers, cause) => {
    const { state, failure, result } = await (await setUp({ ...workers, timing: patient })).runToEnd();
    expect([state, result.stopReason]).toEqual(['failed', 'failed']);
    expect(failure.message).toMatch(cause);
  });

  it('that lags behind its round gets a backup, and the slow copy is stopped and paid for', async () => {
    let [packs, wasStopped] = [0, false];
    const workers = solvingBy(async (request, _kill, really) => {
      if (++packs !== 1) return really();
      const reply = await untilStopped(request);
      wasStopped = true;
      return reply;
    });
    const { tasks, runToEnd } = await setUp({
      ...workers,
      problem: scenarios,
      options: benders,
      timing: { ...testTiming, patience: 1 },
    });
    const { status, details } = (await runToEnd()).result;
    expect([status, wasStopped]).toEqual(['optimal', true]);
    expect(tasks.filter(({ copy }) => copy > 0)).toHaveLength(1);
    expect(details.fanOut.solves).toBe(details.fanOut.packs + 1);
  });
});

describe('resident workers', () => {
  it('stay for many packs, and quick ones leave nothing in the store', async () => {
    const { store, tasks, runToEnd } = await setUp({
      problem: scenarios,
      options: benders,
      timing: { ...patient, heartbeat: 5, idle: 20 },
    });
    const put = vi.spyOn(store, 'put');
    const { result } = await runToEnd();
    expect(result).toMatchObject({ status: 'optimal', usage: { invocations: 3 } });
    expect(result.details.fanOut.packs).toBeGreaterThan(4);
    const slow = tasks.filter(({ isQuick }) => !isQuick).length;
    expect(slow).toBeLessThan(tasks.length / 2);
    expect(put.mock.calls.filter(([key]) => /^scratch.*result/.test(key))).toHaveLength(slow);
  });

  it('are paid for while they solve, though the result never comes', async () => {
    const { runToEnd } = await setUp({
      ...solvingBy(untilStopped),
      options: { maxDollars: 2 },
      tariff,
      timing: patient,
    });
    const { stopReason, usage, seconds } = (await runToEnd()).result;
    expect(stopReason).toBe('budget');
    expect(usage.functionSeconds).toBeGreaterThan(1.5 * seconds);
  });

  it("hear of another's better plan while they solve, and send their own only once", async () => {
    const heard = [];
    const plan = (cost) => ({ bound: -Infinity, best: { cost, plan: { values: [] }, breakdown: {} } });
    let packs = 0;
    const workers = solvingBy((request) => {
      if (++packs === 1) request.port.postMessage({ type: 'standing', standing: plan(-5) });
      else request.port.on('message', (message) => message.standing && heard.push(message.standing.best.cost));
      return untilStopped(request).finally(() => request.port.close());
    });
    const { jobs, id, news, runToEnd } = await setUp({
      ...workers,
      problem: scenarios,
      options: benders,
      timing: patient,
    });
    const running = runToEnd();
    await vi.waitFor(() => expect(heard).toEqual([-5]), { timeout: 20_000 });
    await pause(5 * testTiming.heartbeat);
    await jobs.cancel(id);
    await running;
    expect([heard.length, news.filter(({ standing }) => standing?.best).length]).toEqual([1, 1]);
  });
});

describe('jobs', () => {
  it('get equal shares, and all seats that are wanted are given out', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 }),
      fc.nat(50),
      (wants, seats) => {
        const all = wants.map((wanted, job) => ({ job: `job ${job}`, wanted }));
        const shares = all.map((own) =>
          fairShare(
            own,
            all.filter((other) => other !== own),
            seats,
          ),
        );
        expect(sum(shares)).toBe(Math.min(seats, sum(wants)));
        for (const [job, share] of shares.entries()) {
          expect(share).toBeLessThanOrEqual(wants[job]);
          if (share < wants[job]) expect(share).toBeGreaterThanOrEqual(Math.max(...shares) - 1);
        }
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it('share the workers, and never run more than the cap', async () => {
    const busy = new Map();
    let peak = 0;
    const workers = solvingBy(async (request, _kill, really) => {
      const [job] = request.job.id.split(' ');
      busy.set(job, (busy.get(job) ?? 0) + 1);
      peak = Math.max(peak, sum(busy.values()));
      await pause(0.05);
      return really().finally(() => busy.set(job, busy.get(job) - 1));
    });
    const options = { method: 'search', workers: 4, timeLimit: 3 };
    const { jobs, id, services } = await setUp({ ...workers, problem: lines, options, timing: patient });
    const shifts = [orchestrate(id, services)];
    await vi.waitFor(() => expect(busy.get(id)).toBe(4), { timeout: 20_000, interval: 5 });
    const second = await jobs.submit(lines, options);
    shifts.push(orchestrate(second.id, services));
    await vi.waitFor(() => expect([busy.get(id), busy.get(second.id)]).toEqual([2, 2]), {
      timeout: 20_000,
      interval: 5,
    });
    await Promise.all([jobs.cancel(id), jobs.cancel(second.id), ...shifts]);
    expect([peak, await runningJobs(services)]).toEqual([4, []]);
  });

  it('take turns: the longest makes way for a new one when every orchestrator is taken', async () => {
    const { jobs, id, services, control, store } = await setUp({
      ...solvingBy(untilStopped),
      timing: { ...patient, turn: 0.1 },
    });
    const first = orchestrate(id, services);
    await pause(0.05);
    const second = await jobs.submit(instance, { method: 'monolithic', timeLimit: 600 });
    const other = orchestrate(second.id, services);
    await pause(0.25);
    expect((await jobs.status(id)).state).toBe('running');

    const waiting = await jobs.submit(instance, {});
    control.length = 0;
    await first;
    expect(control).toEqual([{ job: waiting.id }, { job: id }]);
    expect([(await jobs.status(id)).state, (await jobs.status(second.id)).state]).toEqual(['queued', 'running']);
    expect(await store.size(keys.open(id))).toBeDefined();
    await Promise.all([jobs.cancel(second.id), other]);
  });
});
