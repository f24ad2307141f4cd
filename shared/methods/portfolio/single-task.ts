import { z } from 'zod';
import type { Method, Task } from '../method.ts';
import type { Problem } from '../problem.ts';

/** What a single task is told. */
export interface Brief {
  /** From its start. */
  seconds: number;
  /** Of the job's best plan. */
  cost: number;
}

/** A member of a portfolio that runs one task, which publishes what it finds. It takes `share` of the time at most. */
export function singleTask<P extends Problem>(
  summary: string,
  task: Task<Brief, void, P>,
  share: number,
): Method<object, 'done', P> {
  return {
    name: task.name,
    summary,
    exact: false,
    settings: z.object({}),
    tasks: [task],
    async solve(run) {
      if (run.resumed) return;
      await run.call(task, () => ({ seconds: share * run.budgetLeft(), cost: run.best?.cost ?? Infinity }));
      if (run.active()) run.checkpoint(() => 'done');
    },
  };
}
