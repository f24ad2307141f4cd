import { decode, encode } from '../../../shared/jobs/codec.ts';
import { claimOf, merge, nothingKnown, refutedSources } from '../../../shared/jobs/standing.ts';
import { Interrupted, untilInterrupted } from '../../../shared/methods/method.ts';
import { now } from '../../../shared/support/time.ts';

/**
 * Runs a method on a bare problem, with tasks and checkpoints passed through the codec. `delay` holds back a task's
 * result for some turns of the event loop, and the run is stopped after `mostTasks`.
 */
export async function runMethod(method, problem, options = {}) {
  const { settings = {}, workers = 2, gap = 1e-7, resumed, mostTasks = 20_000, delay = () => 0 } = options;
  const deadline = now() + (options.seconds ?? 30);
  const cache = new Map();
  const seen = { stats: { tasks: 0 }, notes: [], state: undefined };
  let standing = options.standing ?? nothingKnown;
  const hear = (news) => {
    standing = merge(standing, { ...nothingKnown, ...news });
  };
  const run = {
    problem,
    gap,
    workers,
    seed: 1,
    roundTrip: options.roundTrip,
    resumed: resumed && decode(resumed),
    get best() {
      return standing.best;
    },
    get bound() {
      return standing.bound;
    },
    secondsLeft: () => Math.max(0, deadline - now()),
    budgetLeft: () => Math.max(0, deadline - now()),
    active: () => now() < deadline && seen.stats.tasks < mostTasks && !claimOf(standing, gap),
    offer(plan, recourse) {
      const cost = problem.cost(plan, recourse);
      if (cost < Infinity) hear({ best: { plan, cost } });
      return cost;
    },
    prove: (bound) => hear({ bound }),
    proveUnbounded: () => hear({ unbounded: true }),
    cached: (key, make) => cache.get(key) ?? cache.set(key, make()).get(key),
    async breathe() {
      if (!run.active()) throw new Interrupted();
    },
    async call(task, input) {
      await run.breathe();
      run.count('tasks');
      const request = decode(encode(input()));
      const output = encode(task.run(request, run));
      for (let turns = delay(request); turns > 0; turns--) await new Promise(setImmediate);
      return decode(output);
    },
    stream: (task, inputs) => inputs.map((input) => run.call(task, () => input)),
    map: (task, inputs) => Promise.all(run.stream(task, inputs)),
    checkpoint(state) {
      if (options.checkpoints) seen.state = encode(state());
    },
    count(figure, amount = 1) {
      seen.stats[figure] = (seen.stats[figure] ?? 0) + amount;
    },
    note: (text) => seen.notes.push(text),
    detail() {},
    branch: () => run,
  };
  await untilInterrupted(method.solve(run, method.settings.parse(settings)));
  const result = { ...seen, standing, cost: standing.best?.cost, bound: standing.bound };
  for (const value of cache.values()) value.dispose?.();
  const status = claimOf(standing, gap) ?? (standing.best ? 'feasible' : 'no-solution');
  return { ...result, status: refutedSources(standing).length > 0 ? 'contradicted' : status };
}
