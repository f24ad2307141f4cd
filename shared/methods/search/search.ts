import { z } from 'zod';
import { clamp, minBy } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import { Random } from '../../support/random.ts';
import { type Incumbent, inLanes, type Method } from '../method.ts';
import { setting } from '../settings.ts';
import { anneal } from './anneal.ts';

const settings = z.object({
  heat: setting.positive("multiplies the kind's first temperature").default(1),
  chill: setting.positive("multiplies the kind's last temperature").default(1),
});

interface Chains {
  seconds: number;
  positions: (Incumbent | undefined)[];
}

/** A quick cooling gives a fair plan early; the slow one after it gives the best. */
const quickShare = 0.04;
/** A chain this many temperatures behind the leader is unlikely to catch up, and joins it. */
const hopelessLag = 10;
/** The end of the slow cooling works on the job's best plan, whichever method found it. */
const polishFrom = 0.95;

export const search: Method<z.infer<typeof settings>, Chains> = {
  name: 'search',
  summary: 'annealing chains that exchange their best plans',
  exact: false,
  settings,
  tasks: [anneal],
  async solve(run, { heat, chill }) {
    const { landscape } = run.problem;
    if (!landscape) throw new InputError('this problem has no moves to search with');
    const { first, last } = landscape.temperatures();
    const temperatureAt = (cooled: number): number => (heat * first) ** (1 - cooled) * (chill * last) ** cooled;
    const seconds = Math.max(run.resumed?.seconds ?? 0, run.budgetLeft());
    const positions = run.resumed?.positions ?? [];
    const taskSeconds = Math.max(clamp(seconds / 60, 0.05, 5), 10 * run.roundTrip);
    const random = new Random(run.seed + Math.round(run.budgetLeft()));

    function startOf(chain: number, cooled: number): Incumbent | undefined {
      if (cooled >= polishFrom && run.best) return run.best;
      const own = positions[chain] ?? run.best;
      const leader = minBy(positions, (position) => position?.cost ?? Infinity);
      return own && leader && own.cost > leader.cost + hopelessLag * temperatureAt(cooled) ? leader : own;
    }

    await inLanes(run.workers, async (chain) => {
      while (run.active()) {
        const { end, moves } = await run.call(anneal, () => {
          const elapsed = seconds - run.budgetLeft();
          const quick = quickShare * seconds;
          const [began, ends] = elapsed < 0.9 * quick ? [0, quick] : [quick, seconds];
          const until = Math.min(ends, elapsed + taskSeconds);
          const cooled = (time: number): number => clamp((time - began) / (ends - began), 0, 1);
          return {
            from: startOf(chain, cooled(elapsed))?.plan,
            temperatures: { first: temperatureAt(cooled(elapsed)), last: temperatureAt(cooled(until)) },
            cooled: cooled(elapsed),
            seconds: until - elapsed,
            costToBeat: run.best?.cost ?? Infinity,
            seed: random.seed(),
          };
        });
        if (!end) return;
        positions[chain] = end;
        run.count('rounds');
        run.count('moves', moves);
        run.checkpoint(() => ({ seconds, positions }));
      }
    });
  },
};
