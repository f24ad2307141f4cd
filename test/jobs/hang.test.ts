import { mkdirSync, rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, expect, it } from 'vitest';
import { ThreadPool } from '../../shared/jobs/thread-pool.ts';
import { instance } from '../support/one-job.ts';
import { expectClose, solveInline } from '../support/solve.ts';

// Beside the packages, so that the bundle finds them.
const folder = `node_modules/.cache/lotfan-${process.pid}`;
mkdirSync(folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));
const outfile = `${folder}/thread.mjs`;
const bundling = { bundle: true, packages: 'external', platform: 'node', format: 'esm' };
buildSync({ entryPoints: ['test/fixtures/hanging-thread.ts'], outfile, ...bundling });

it('kills a HiGHS that hangs, and solves its pack another way on the same seat', async () => {
  const options = { method: 'monolithic', workers: 1, timeLimit: 600 };
  const makeSandbox = (threads) => new ThreadPool({ entry: pathToFileURL(outfile), plugins: [] }, threads);
  const result = await solveInline(instance, options, { makeSandbox, workers: 1, timing: { grace: 0.1 } });
  expect(result).toMatchObject({ status: 'optimal', details: { fanOut: { workers: 1, packs: 2 } } });
  expectClose(result.objective, (await solveInline(instance, options)).objective);
});
