// A stand-in for the toolkit gives the answers that only AWS has. scripts/check-deploy.mjs runs the real one.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { commandIn, scratchFolder } from '../support/command.ts';

const folder = scratchFolder();
const [fakeCdk, calledWith] = [join(folder, 'cdk'), join(folder, 'words.json')];
writeFileSync(
  fakeCdk,
  `#!${process.execPath}
  const { writeFileSync } = require('node:fs');
  const words = process.argv.slice(2);
  writeFileSync(${JSON.stringify(calledWith)}, JSON.stringify(words));
  console.log('deploying');
  if (words[1] === 'Broken') process.exit(1);
  if (words[1] === 'Large') {
    console.error("'MemorySize' value failed to satisfy constraint: Member must have value less than or equal to 3008");
    process.exit(1);
  }
  const outputs = { [words[1]]: { ApiUrl: 'https://api.example', Bucket: 'the-bucket' } };
  writeFileSync(words[words.indexOf('--outputs-file') + 1], JSON.stringify(outputs));`,
  { mode: 0o755 },
);
const lotfan = commandIn(folder, { LOTFAN_CDK: fakeCdk });
const words = () => JSON.parse(readFileSync(calledWith, 'utf8')).join(' ');
beforeEach(() => rmSync(calledWith, { force: true }));

test('prints the URL and the bucket, and lets the CDK ask about permissions', async () => {
  const { code, stdout, stderr } = await lotfan('deploy');
  expect({ code, stdout }).toEqual({ code: 0, stdout: 'API     https://api.example\nBucket  the-bucket\n' });
  expect(stderr).toContain('deploying');
  expect(words()).not.toContain('--require-approval');
});

test('passes its settings on', async () => {
  const flags = '--stack Plant --profile ops --workers 50 --account-concurrency 100 --yes --json';
  const { stdout } = await lotfan('deploy', ...flags.split(' '));
  expect(JSON.parse(stdout)).toEqual({ url: 'https://api.example', bucket: 'the-bucket' });
  expect(words()).toMatch(/^deploy Plant .*stack=Plant.* workers=50.*--profile ops --require-approval never$/);
});

test.each([
  [['--workers', 50], 'need 56 concurrent functions'],
  [['--stack', 'my stack'], '--stack must start with a letter'],
])('refuses %j before it touches the account', async (flags, message) => {
  expect(await lotfan('deploy', ...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(calledWith)).toBe(false);
});

test('fails when the CDK does', async () => {
  const outcome = await lotfan('deploy', '--stack', 'Broken');
  expect(outcome).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('the deployment failed') });
});

test("explains a refusal by the account's memory quota", async () => {
  const { code, stderr } = await lotfan('deploy', '--stack', 'Large', '--worker-memory', 4096);
  expect([code, stderr]).toEqual([1, expect.stringContaining('at most 3008 MB: deploy with --worker-memory 3008, or')]);
});

test('says what to install where the CDK is missing', () => {
  const installed = join(folder, 'installed');
  cpSync('dist', installed, { recursive: true, filter: (path) => !path.includes('lambda') });
  writeFileSync(join(installed, 'package.json'), '{ "type": "module" }');
  mkdirSync(join(installed, 'node_modules'));
  for (const name of ['highs', 'tinypool']) {
    symlinkSync(resolve('node_modules', name), join(installed, 'node_modules', name));
  }
  const env = { AWS_EC2_METADATA_DISABLED: 'true', HOME: folder };
  const { stderr } = spawnSync(process.execPath, [join(installed, 'lotfan.js'), 'deploy'], { env, encoding: 'utf8' });
  expect(stderr).toContain('npm install aws-cdk aws-cdk-lib');
});
