// Runs `lotfan deploy` with the real CDK toolkit against moto on loopback: bootstrap, publish, create the stack.
// `node scripts/check-deploy.mjs [FOLDER]` tries this clone, or the package that is installed in FOLDER.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const installed = process.argv[2];
const modules = resolve(installed ?? '.', 'node_modules');
const lotfan = installed ? join(modules, 'lotfan/dist/lotfan.js') : resolve('dist/lotfan.js');
const folder = mkdtempSync(join(tmpdir(), 'lotfan-deploy-check-'));

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
await once(probe.close(), 'close');
const endpoint = `http://localhost:${port}`;

// Nothing else is inherited, so no real credentials or endpoints can reach the toolkit.
const env = {
  PATH: process.env.PATH,
  HOME: folder,
  AWS_ENDPOINT_URL: endpoint,
  AWS_ACCESS_KEY_ID: 'local',
  AWS_SECRET_ACCESS_KEY: 'local',
  AWS_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_S3_FORCE_PATH_STYLE: 'true',
  CDK_S3_FORCE_PATH_STYLE: 'true',
  CDK_DISABLE_CLI_TELEMETRY: 'true',
  CDK_DISABLE_VERSION_CHECK: 'true',
};
// Otherwise the toolkit asks its makers' server for notices.
writeFileSync(join(folder, '.cdk.json'), '{ "notices": false }');
const run = (...words) => spawnSync(process.execPath, words, { cwd: folder, env, encoding: 'utf8', timeout: 300_000 });

async function ask(service, path, body) {
  const authorization = `AWS4-HMAC-SHA256 Credential=local/20260101/us-east-1/${service}/aws4_request`;
  const request = body ? { method: 'POST', body: new URLSearchParams(body) } : {};
  return (await fetch(`http://127.0.0.1:${port}${path}`, { ...request, headers: { authorization } })).text();
}

const moto = spawn(process.env.MOTO_SERVER ?? 'moto_server', ['-H', '127.0.0.1', '-p', String(port)], {
  env,
  stdio: 'ignore',
});
try {
  await once(moto, 'spawn').catch(() => assert.fail('this needs moto_server on the PATH, or named by MOTO_SERVER'));
  for (let tries = 0; !(await ask('s3', '/').catch(() => false)); await setTimeout(200))
    assert(++tries < 300, 'moto did not start');

  const early = run(lotfan, 'deploy', '--yes');
  assert.match(early.stderr, /error: the deployment failed; .*npx cdk bootstrap/);

  const bootstrap = run(join(modules, 'aws-cdk/bin/cdk'), 'bootstrap', 'aws://123456789012/us-east-1');
  assert.equal(bootstrap.status, 0, bootstrap.stderr);

  // moto has no HTTP APIs, so it gives no URL, and the command must say so.
  const { stderr } = run(lotfan, 'deploy', '--yes', '--workers', '64', '--account-concurrency', '100');
  assert.match(stderr, /error: the stack Lotfan was deployed, but/);
  assert.match(await ask('cloudformation', '/', { Action: 'DescribeStacks', StackName: 'Lotfan' }), /CREATE_COMPLETE/);
  const { Functions } = JSON.parse(await ask('lambda', '/2015-03-31/functions'));
  for (const entry of ['api', 'intake', 'orchestrator', 'worker']) {
    const { CodeSize, Environment } = Functions.find(({ Handler }) => Handler === `${entry}.handler`);
    assert(CodeSize > 1e6, `${entry} has no code`);
    assert.match(Environment.Variables.LOTFAN_DEPLOYMENT, /"workers":64/);
  }
  console.log(`${installed ? 'The installed package' : 'The clone'} deploys with the real toolkit`);
} finally {
  moto.kill();
  rmSync(folder, { recursive: true, force: true });
}
