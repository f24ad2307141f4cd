// npm run cloud:upload -- FILE [OPTION=VALUE]...
// Uploads a file to inbox/ on the emulated cloud, checks the plan that comes back, and says who worked on it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { startCloud } from '../infra/emulator/cloud.ts';
import { pause } from '../shared/support/time.ts';

const [file, ...options] = process.argv.slice(2);
const Body = readFileSync(file);
const path = [...options, basename(file)].join('/');
const workers = new Set();
const cloud = await startCloud({
  assembly: 'cdk.out',
  onLog: ({ entry, process }) => entry === 'worker' && workers.add(process),
});
const { storage, bucket: Bucket } = cloud;
const fromOutbox = async (name) => {
  const found = await storage.s3.send(new GetObjectCommand({ Bucket, Key: `outbox/${path}/${name}` }));
  return JSON.parse(await found.Body.transformToString());
};

await storage.s3.send(new PutObjectCommand({ Bucket, Key: `inbox/${path}`, Body }));
let receipt;
while (!receipt || receipt.state === 'accepted') {
  await pause(1);
  receipt = await fromOutbox('job.json').catch(() => undefined);
}
const result = await fromOutbox('result.json');
await cloud.close();

const { status, objective, bound, seconds, stats, usage } = result;
console.log({ ...receipt, status, objective, bound, seconds, stats, usage, workerProcesses: workers.size });
const folder = mkdtempSync(join(tmpdir(), 'lotfan-'));
writeFileSync(join(folder, 'result.json'), JSON.stringify(result));
const check = ['dist/lotfan.js', 'check', file, join(folder, 'result.json')];
process.exitCode = spawnSync(process.execPath, check, { stdio: 'inherit' }).status;
rmSync(folder, { recursive: true });
