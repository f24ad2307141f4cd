// npm run fleet
// Measures the fleet alone, on the virtual clock: the real orchestrator and workers, and tasks that only take time.
import { z } from 'zod';
import { latenciesFor } from '../cli/local/latencies.ts';
import { builtIn } from '../shared/catalogue/built-in.ts';
import { generateInstance } from '../shared/instances/instance.ts';
import { Jobs } from '../shared/jobs/jobs.ts';
import { MemoryStore } from '../shared/jobs/memory-store.ts';
import { simulate } from '../shared/jobs/simulation/simulate.ts';
import { range } from '../shared/support/arrays.ts';
import { currentClock, now } from '../shared/support/time.ts';

const spin = {
  name: 'spin',
  run({ seconds }) {
    const started = now();
    currentClock().charge(seconds);
    return started;
  },
};

const rounds = {
  name: 'rounds',
  settings: z.object({}),
  tasks: [spin],
  async solve(run) {
    const began = now() - (60 - run.budgetLeft());
    const round = (seconds) =>
      run.map(
        spin,
        range(run.workers).map((task) => ({ task, seconds, sent: now() })),
      );
    // Long enough that no worker is free for a second task before the last has started.
    const allSolving = Math.max(...(await round(10))) - began;
    const times = [];
    for (const _ of range(102)) {
      const started = now();
      await round(0.1);
      times.push(now() - started);
    }
    run.detail('rounds', { allSolving, median: times.slice(1).sort((one, other) => one - other)[50] });
  },
};

const kind = await builtIn.named('mip');
kind.methods.push(rounds);
console.log(
  '| Workers | All solving after (s) | Warm round of 0.1 s tasks (s) | Packs | Solves |\n|---:|---:|---:|---:|---:|',
);
for (const workers of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [8, 64, 256]) {
  const store = new MemoryStore();
  const jobs = new Jobs({ catalogue: builtIn, store, control: { send: async () => {} } });
  const { id } = await jobs.submit(generateInstance(kind, 'tiny', 1), { method: 'rounds', workers, fanOut: 'always' });
  const objects = [...store.objects].map(([key, { body }]) => [key, body]);
  const { details } = (await simulate(builtIn, { job: id, objects, latencies: latenciesFor({}) })).result;
  const { allSolving, median } = details.rounds;
  console.log(
    `| ${workers} | ${allSolving.toFixed(2)} | ${median.toFixed(3)} | ${details.fanOut.packs} | ${details.fanOut.solves} |`,
  );
}
