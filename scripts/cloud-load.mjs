// npm run cloud:load -- [JOBS]
// Sends small jobs through the emulated cloud in ten waves, timing status calls after each. Fails if any job is
// lost, made twice or run twice.
import assert from 'node:assert/strict';
import { connect } from '../dist/index.js';
import { startCloud } from '../infra/emulator/cloud.ts';
import { now, pause } from '../shared/support/time.ts';

const perWave = Math.ceil(Number(process.argv[2] ?? 1000) / 10);
const statusCalls = 100;

/** Its optimum tells a job from the others. */
const instanceFor = (number) => ({
  kind: 'mip',
  variables: [{ variable: 'x', type: 'integer', cost: 1, lower: number - 0.5 }],
});

const shifts = new Map();
let apiReads = 0;
const cloud = await startCloud({
  assembly: 'cdk.out',
  onLog({ text }) {
    if (!text.includes('"shift over"')) return;
    const { job, shift } = JSON.parse(text);
    shifts.set(job, shift);
  },
  onCall: ({ role }) => role.includes('Api') && apiReads++,
});
const api = connect(cloud.url);

async function timeStatusCalls(ids) {
  const [times, readsBefore] = [[], apiReads];
  for (let call = 0; call < statusCalls; call++) {
    // Within the gateway's throttle.
    await pause(0.11);
    const started = now();
    await api.status(ids[Math.floor((call * ids.length) / statusCalls)]);
    times.push(1000 * (now() - started));
  }
  const median = times.sort((one, other) => one - other)[statusCalls / 2];
  return `status takes ${median.toFixed(1)} ms (median) and ${(apiReads - readsBefore) / statusCalls} S3 request`;
}

try {
  const [ids, started] = [[], now()];
  for (let wave = 1; wave <= 10; wave++) {
    while (ids.length < wave * perWave) ids.push((await api.submit(instanceFor(ids.length + 1))).id);
    for (const deadline = now() + 600; shifts.size < ids.length; await pause(0.1)) {
      assert(now() < deadline, `${ids.length - shifts.size} jobs are lost`);
    }
    console.log(`${ids.length} jobs after ${(now() - started).toFixed(0)} s: ${await timeStatusCalls(ids)}`);
  }

  const listed = [];
  for (let page = await api.list(); page; page = page.next && (await api.list({ after: page.next }))) {
    listed.push(...page.jobs);
  }
  assert.deepEqual(listed.map(({ id }) => id).sort(), ids.toSorted());
  for (const { id, state, status, objective } of listed) {
    assert.deepEqual([state, status, objective, shifts.get(id)], ['finished', 'optimal', ids.indexOf(id) + 1, 1]);
  }
  console.log(`All ${ids.length} ran once, each to its own optimum, on at most ${cloud.account.peak} functions.`);
} finally {
  await cloud.close();
}
