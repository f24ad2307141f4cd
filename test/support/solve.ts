import { expect } from 'vitest';
import { LocalRuntime } from '../../cli/local/runtime.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import serve from '../../thread.ts';
import { checkInstance, checkPlan } from './instances.ts';
import { MemoryStore } from './memory-store.ts';

/** Runs assignments on the test's own thread, which saves starting threads for thousands of tiny solves. */
export const inlineSandbox = {
  run: (request, kill) =>
    new Promise((resolve, reject) => {
      kill.addEventListener('abort', () => reject(new Error('killed')));
      serve(request).then(resolve, reject);
    }),
  close: async () => {},
};

export function inlineRuntime({ timing = {}, ...settings } = {}) {
  // A solve blocks this thread's timers too, so nothing is killed for being late.
  const patient = { grace: 30, ...timing };
  return new LocalRuntime({
    catalogue: builtIn,
    store: new MemoryStore(),
    workers: 2,
    makeSandbox: () => inlineSandbox,
    timing: patient,
    ...settings,
  });
}

/** Solves through the real orchestrator and workers, and checks what every result must satisfy. */
export async function solveInline(raw, options = {}, settings = {}) {
  const instance = checkInstance(raw);
  const runtime = inlineRuntime(settings);
  try {
    const { id } = await runtime.jobs.submit(instance, { timeLimit: 20, ...options });
    const result = await runtime.follow(id);
    expect(result.notes.filter((note) => /failed|withdrawn/.test(note))).toEqual([]);
    if (result.plan) {
      const { violations, objective } = checkPlan(instance, result.plan, result.settings);
      expect(violations).toEqual([]);
      expectClose(result.objective, objective, 1e-9);
    }
    return result;
  } finally {
    await runtime.close();
  }
}

export function expectClose(actual, expected, tolerance = 1e-6) {
  expect(actual).toBeTypeOf('number');
  const distance = Math.abs(actual - expected) / Math.max(1, Math.abs(expected));
  expect(distance, `${actual} should be ${expected}`).toBeLessThanOrEqual(tolerance);
}
