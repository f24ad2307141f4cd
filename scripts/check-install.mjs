// Installs the package in an empty folder, as a user would, and tries the command, the library, the construct and a deployment.
// The source is the tarball of `npm pack`, or with `git` the last commit.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const checkout = resolve('.');
const folder = mkdtempSync(join(tmpdir(), 'lotfan install '));
const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const env = { ...process.env, LOTFAN_HOME: join(folder, 'jobs'), AWS_EC2_METADATA_DISABLED: 'true' };
/** The Node that runs this, and the Node 24 of the development dependencies. */
const nodes = [process.execPath, resolve('node_modules/.bin/node')];

const run = (program, words, cwd = folder) =>
  execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
const install = (...packages) => run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
const pinned = (...names) => names.map((name) => `${name}@${devDependencies[name]}`);

const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];

function compile(file) {
  cpSync(join(checkout, 'test/fixtures/install', file), join(folder, file));
  console.log(run(join(checkout, 'node_modules/.bin/tsc'), [...flags, file]).trim() || `${file} has the right types`);
}

function source() {
  if (process.argv[2] === 'git') return `git+${pathToFileURL(checkout)}`;
  run('npm', ['pack', '--silent', '--pack-destination', folder], checkout);
  return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
}

try {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  install(source(), ...pinned('@types/node'));
  assert(!existsSync(join(folder, 'node_modules/aws-cdk-lib')), 'those who only solve must not get the CDK');
  compile('solve.ts');
  cpSync(join(folder, 'node_modules/lotfan/examples/plugin'), folder, { recursive: true });
  console.log(
    run(join(checkout, 'node_modules/.bin/tsc'), [...flags, '--noEmit', 'kind.ts']).trim() ||
      'the plugin has the right types',
  );
  const tutorial = 'solve instance.json --plugin kind.ts --method dantzig-wolfe --fan-out always --json'.split(' ');
  const example = 'node_modules/lotfan/examples/cutting-stock.json';
  for (const node of nodes) {
    const byCommand = JSON.parse(run(node, ['node_modules/.bin/lotfan', 'solve', example, '--json']));
    assert.equal(byCommand.status, 'optimal');
    assert.equal(Number(run(node, ['solve.js', example])), byCommand.objective);
    assert.equal(JSON.parse(run(node, ['node_modules/.bin/lotfan', ...tutorial])).status, 'optimal');
    console.log(`Node ${run(node, ['--version']).trim()}: the command, solve() and a plugin work`);
  }

  install(...pinned('aws-cdk', 'aws-cdk-lib', 'cdk-nag', 'constructs'));
  compile('stack.ts');
  for (const node of nodes) {
    const assembly = resolve(folder, run(node, ['stack.js']).trim());
    const code = readdirSync(assembly).find((name) => name.startsWith('asset.'));
    for (const needed of ['worker.js', 'thread.js', 'node_modules/highs/package.json'])
      assert(existsSync(join(assembly, code, needed)), `the functions lack ${needed}`);
    rmSync(assembly, { recursive: true });
    console.log(`Node ${run(node, ['--version']).trim()}: the construct synthesizes`);
  }
  console.log(run(process.execPath, ['scripts/check-deploy.mjs', folder], checkout).trim());
} finally {
  rmSync(folder, { recursive: true, force: true });
}
