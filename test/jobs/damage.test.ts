import { describe, expect, it } from 'vitest';
import { jobReport } from '../../shared/api/job-report.ts';
import { keys } from '../../shared/jobs/objects.ts';
import { sweep } from '../../shared/jobs/sweep.ts';
import { testTiming } from '../support/faulty-cloud.ts';
import { generateInstance, kindNamed } from '../support/instances.ts';
import { setUp } from '../support/one-job.ts';
import { expectClose, solveInline } from '../support/solve.ts';

const problem = generateInstance(kindNamed('stochastic'), 'tiny', 1);
const { objective: optimum } = await solveInline(problem, { method: 'monolithic' });

const damages = {
  emptied: () => '',
  'cut short': (text) => text.slice(0, text.length >> 1),
  'full of zeros': (text) => '\0'.repeat(text.length),
  'replaced by null': () => 'null',
  'without its fields': () => '{"formatVersion":1}',
};

/** A job that stopped with a plan and a checkpoint, one of whose files is then changed. */
async function damagedJob(file, damage) {
  const timing = { ...testTiming, patience: Infinity };
  const job = await setUp({ problem, options: { method: 'benders', fanOut: 'always', maxTasks: 24 }, timing });
  const { result: before } = await job.runToEnd();
  expect([before.status, before.stopReason]).toEqual(['feasible', 'budget']);
  const key = keys[file](job.id);
  await job.store.put(key, Buffer.from(damage(job.store.objects.get(key).body.toString())));
  return { ...job, before, key };
}

describe.each(Object.entries(damages))('a file that is %s', (_, damage) => {
  it.each(['record', 'checkpoint', 'timeline', 'standing', 'result'])('stays with its %s', async (file) => {
    const { jobs, id, key, before, runToEnd, services } = await damagedJob(file, damage);
    const healthy = await jobs.submit(problem, {});
    expect((await jobs.list()).jobs.map((job) => job.id).sort()).toEqual([id, healthy.id].sort());
    await sweep(services);
    const shown = await jobs.result(id);
    expect([shown.plan, shown.objective]).toEqual([before.plan, before.objective]);
    const told = [JSON.stringify(await jobs.status(id)), await jobReport(jobs, id)];

    await jobs.resume(id, { maxTasks: 10_000, timeLimit: 60 });
    const { result } = await runToEnd();
    expect(result.status).toBe('optimal');
    expectClose(result.objective, optimum, 2e-4);
    expect([...told, ...result.notes].join()).toContain(`${key} is damaged`);
  });

  it('can be deleted with its job, even if it is the record', async () => {
    const { jobs, id, store } = await damagedJob('record', damage);
    await jobs.delete(id);
    expect(await store.list('')).toEqual([keys.roster]);
  });
});

it('does not trust a checkpoint in which one digit has changed', async () => {
  const { jobs, id, key, runToEnd } = await damagedJob('checkpoint', (text) => text.replace(/(constant\\":-?)/, '$19'));
  await jobs.resume(id, { maxTasks: 10_000 });
  const { result } = await runToEnd();
  expectClose(result.objective, optimum, 2e-4);
  expect(result.notes.join()).toContain(`${key} is damaged`);
});

it('gives the plan of a job whose instance is damaged, and names the file', async () => {
  const { jobs, id, key, before } = await damagedJob('instance', damages['cut short']);
  expect((await jobs.result(id)).plan).toEqual(before.plan);
  await expect(jobReport(jobs, id)).rejects.toThrow(`${key} is damaged`);
});

it('lists a record of a later release, and leaves it as it is', async () => {
  const { jobs, id } = await damagedJob('record', (text) => text.replace('"formatVersion":1', '"formatVersion":2'));
  expect((await jobs.list()).jobs[0].failure.message).toContain('format version 2');
  await expect(jobs.resume(id, { timeLimit: 1 })).rejects.toThrow('format version 2');
});
