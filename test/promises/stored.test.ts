import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { jobReport } from '../../shared/api/job-report.ts';
import { checkInstance, checkPlan } from '../support/instances.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { expectClose, inlineRuntime } from '../support/solve.ts';

const folder = 'test/fixtures/stored';

/** Each file holds all objects of one job that ran out of tasks. Add files for a new format; never change these. */
describe.each(readdirSync(folder))('the stored job %s', (name) => {
  const { id, optimum, objects } = JSON.parse(readFileSync(`${folder}/${name}`, 'utf8'));

  it('opens whole, and goes on from its checkpoint to the optimum', async () => {
    const store = new MemoryStore();
    for (const [key, value] of Object.entries(objects)) await store.put(key, Buffer.from(JSON.stringify(value)));
    const runtime = inlineRuntime({ store });
    try {
      const { jobs } = runtime;
      const instance = checkInstance(await jobs.instance(id));
      const stopped = await jobs.result(id);
      expect((await jobs.list()).jobs).toMatchObject([{ id, objective: stopped.objective }]);
      if (stopped.plan) expectClose(checkPlan(instance, stopped.plan).objective, stopped.objective);
      expect(await jobReport(jobs, id)).toContain(instance.kind);

      await jobs.resume(id, { maxTasks: 100_000, timeLimit: 30 });
      const { status, objective } = await runtime.follow(id);
      expect(status).toBe('optimal');
      expectClose(objective, optimum, 1e-4);
    } finally {
      await runtime.close();
    }
  });
});
