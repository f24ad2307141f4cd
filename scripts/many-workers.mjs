// npm run many-workers -- ROOT [accuracy|speed-up] [NAME-REGEX]
// Holds simulated runs against real ones, and then measures what many simulated workers gain. ROOT is as for the suites.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const [root, part, pattern = ''] = process.argv.slice(2);
const env = { ...process.env, LOTFAN_HOME: mkdtempSync(join(tmpdir(), 'lotfan-many-')) };

function solve(job, workers, more = '') {
  const words = `${job} --workers ${workers} --time-limit 3000 --json ${more}`
    .trim()
    .replaceAll('ROOT', root)
    .split(/ +/);
  const options = { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'], maxBuffer: 2 ** 30 };
  try {
    return JSON.parse(execFileSync(process.execPath, ['dist/lotfan.js', 'solve', ...words], options));
  } catch (error) {
    // A run for the bound alone has no plan.
    if (error.status === 3) return JSON.parse(error.stdout);
    throw error;
  }
}

const chosen = (jobs) => Object.entries(jobs).filter(([name]) => new RegExp(pattern).test(name));
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const median = (run) => [run(), run(), run()].sort((one, other) => one - other)[1];

// The work of these does not depend on the clock.
const fixedWork = {
  '`benders` on 4node-32768': 'ROOT/smps-large/cargo/4node-32768.sto --method benders',
  '`dantzig-wolfe` on dcap233_200, 10 rounds':
    'ROOT/smps-mip/dcap233_200/dcap233_200.sto --method dantzig-wolfe --set stop=bound --fan-out always --max-tasks 2000',
  '`relax-and-fix` on G57, two orders':
    'ROOT/trigeiro/G57.DAT --method relax-and-fix --set order=period,product --set size=40',
};
if (part !== 'speed-up') {
  row('Job', 'Workers', 'Real (s)', 'Simulated (s)', 'Error');
  for (const [name, job] of chosen(fixedWork)) {
    for (const workers of [1, 2]) {
      const [real, simulated] = ['', '--simulate --latencies local'].map((how) =>
        median(() => solve(job, workers, how).seconds),
      );
      row(name, workers, real.toFixed(1), simulated.toFixed(1), `${Math.round(100 * (simulated / real - 1))}%`);
    }
  }
}

const large = {
  '`benders` on rand1-10000': 'ROOT/smps-large/rand/rand1-10000.sto --method benders',
  '`benders` on rand2-10000': 'ROOT/smps-large/rand/rand2-10000.sto --method benders',
  '`dantzig-wolfe` on d05100': 'ROOT/gap/d05100.lp --structure ROOT/gap/d05100.dec --method dantzig-wolfe',
};
if (part !== 'accuracy') {
  row('Job', 'Workers', 'Status', 'Time (s)', 'Speed-up', 'Cost', 'Packs', 'Solves');
  for (const [name, job] of chosen(large)) {
    const alone = solve(job, 1);
    row(name, '1, real', alone.status, alone.seconds.toFixed(1), '', '', '', '');
    for (const workers of [8, 64, 256]) {
      const { status, seconds, usage, details } = solve(job, workers, '--simulate');
      const figures = [seconds.toFixed(1), (alone.seconds / seconds).toFixed(1), `\\$${usage.dollars.toFixed(3)}`];
      row('', workers, status, ...figures, details.fanOut.packs, details.fanOut.solves);
    }
  }
}
rmSync(env.LOTFAN_HOME, { recursive: true });
