import { z } from 'zod';
import { toFailure } from '../../support/errors.ts';
import { pause } from '../../support/time.ts';
import { type Method, type Run, untilInterrupted } from '../method.ts';
import type { Problem } from '../problem.ts';
import { Trials } from './trials.ts';

/** A value, or how to get it from the problem. Typed as a method, like `when`, so that it may ask for a narrower one. */
type ByProblem<Value, P> = Value | { of(problem: P): Value }['of'];

export interface Member<P extends Problem = Problem> {
  method: Method<unknown, unknown, P>;
  /** Tells two members with the same method apart. */
  name?: string;
  settings?: ByProblem<Record<string, unknown>, P>;
  /** Its claim on the workers, 1 by default. */
  weight?: number;
  /** Its weight falls while other members on trial prove more. */
  isOnTrial?: boolean;
  /** When it starts and stops, as shares of the time limit. It starts early if all before it have ended. */
  from?: ByProblem<number, P>;
  until?: number;
  /** It starts after this many seconds at the latest, for a wait that should not grow with the time limit. */
  longestWait?: number;
  when?(problem: P, run: Run<unknown, P>): boolean;
}

interface Progress {
  /** The portfolio's whole time, which a later shift cannot tell from what is left. */
  seconds: number;
}

/** A kind's `auto`: its members run side by side, and share the best plan, the best bound and the workers. */
export function portfolio<P extends Problem>(members: Member<P>[]): Method<object, Progress, P> {
  return {
    name: 'auto',
    summary: `${[...new Set(members.map(({ method }) => method.name))].join(', ')} side by side`,
    exact: members.some(({ method }) => method.exact),
    settings: z.object({}),
    tasks: members.flatMap(({ method }) => method.tasks),
    async solve(run) {
      const seconds = Math.max(run.resumed?.seconds ?? 0, run.budgetLeft());
      run.checkpoint(() => ({ seconds }));
      const secondsTo = (share: number): number => run.budgetLeft() - (1 - share) * seconds;
      const chosen = members.filter((member) => member.when?.(run.problem, run) ?? true);
      const failures: unknown[] = [];
      const running = new Set<Member<P>>();
      const trials = new Trials(run);
      let nextEnd = new AbortController();

      async function play(member: Member<P>): Promise<void> {
        const { method, name = method.name, until = 1, weight = 1, longestWait = Infinity } = member;
        const share = typeof member.from === 'function' ? member.from(run.problem) : (member.from ?? 0);
        const from = Math.min(share, longestWait / seconds);
        while (secondsTo(from) > 0 && running.size > 0) {
          await pause(secondsTo(from), nextEnd.signal);
          if (!run.active()) return;
        }
        if (secondsTo(until) <= 0) return;
        running.add(member);
        try {
          const branch = run.branch(name, {
            seconds: secondsTo(until),
            weight,
            favour: member.isOnTrial ? trials.enter() : undefined,
          });
          const settings = typeof member.settings === 'function' ? member.settings(run.problem) : member.settings;
          await untilInterrupted(method.solve(branch, method.settings.parse(settings ?? {})));
        } catch (error) {
          failures.push(error);
          run.note(`${name} failed, and the rest went on: ${toFailure(error).message}`);
        } finally {
          running.delete(member);
          nextEnd.abort();
          nextEnd = new AbortController();
        }
      }

      await Promise.all(chosen.map(play));
      if (failures.length > 0 && (!run.best || failures.length === chosen.length)) throw failures[0];
    },
  };
}
