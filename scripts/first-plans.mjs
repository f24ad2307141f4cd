// npm run first-plans -- [--seeds 1,2,90417] [--seconds 5] [--workers 2] [--method NAME] [KIND...]
// Gives every method of every kind `small` instances and the default time limit, stops it at its first plan, and fails
// if one has none in time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readInstanceFile, solve } from '../dist/index.js';

const text = (fallback) => ({ type: 'string', default: fallback });
const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: { seeds: text('1,2,3,4,90417'), seconds: text('5'), workers: text('2'), method: text() },
});
const folder = mkdtempSync(join(tmpdir(), 'lotfan-first-plans-'));
process.env.LOTFAN_HOME = folder;
const lotfan = (...words) => execFileSync(process.execPath, ['dist/lotfan.js', ...words], { stdio: 'pipe' });

/** Infinity if there is none in time, and undefined if the method refuses the instance or proves that it has no plan. */
async function secondsToPlan(instance, method) {
  const [stop, started] = [new AbortController(), performance.now()];
  const timer = setTimeout(() => stop.abort(), 1000 * options.seconds);
  let seconds = Infinity;
  const onProgress = ({ objective }) => {
    if (typeof objective !== 'number' || stop.signal.aborted) return;
    seconds = (performance.now() - started) / 1000;
    stop.abort();
  };
  try {
    const result = await solve(instance, { method, workers: Number(options.workers), signal: stop.signal, onProgress });
    onProgress(result);
    return result.status === 'infeasible' ? undefined : seconds;
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

try {
  const runs = [];
  for (const { name, methods } of JSON.parse(lotfan('kinds', '--json'))) {
    const tried = methods.filter((method) => method === (options.method ?? method));
    if (tried.length === 0 || (chosen.length > 0 && !chosen.includes(name))) continue;
    for (const seed of options.seeds.split(',')) {
      const file = join(folder, `${name}-${seed}.json`);
      lotfan('generate', name, '--size', 'small', '--seed', seed, '--out', file);
      const instance = await readInstanceFile(file);
      for (const method of tried) {
        const [label, seconds] = [`${name} ${method}, seed ${seed}`, await secondsToPlan(instance, method)];
        if (seconds === undefined) console.log(`${label}: refused, or infeasible`);
        else if (seconds === Infinity) console.error(`${label}: no plan in ${options.seconds} s`);
        else runs.push({ label, seconds });
        if (seconds === Infinity) process.exitCode = 1;
      }
    }
  }
  console.log(`${runs.length} solves had a plan in time. The slowest:`);
  for (const { label, seconds } of runs.sort((one, other) => other.seconds - one.seconds).slice(0, 10))
    console.log(`  ${label}: ${seconds.toFixed(2)} s`);
} finally {
  rmSync(folder, { recursive: true });
}
