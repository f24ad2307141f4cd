import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { checkSettings, type LotfanSettings, settingsSchema } from '../../infra/settings.ts';
import { InputError } from '../../shared/support/errors.ts';
import { toNumber } from '../arguments.ts';

type Flags = LotfanSettings & { stack: string; profile?: string; yes?: boolean; json?: boolean };

const cdkPackages = ['aws-cdk', 'aws-cdk-lib', 'cdk-nag', 'constructs'];

/** The command that starts the CDK toolkit. It is an optional peer, since most users only solve. */
function findCdk(): string[] {
  if (process.env.LOTFAN_CDK) return [process.env.LOTFAN_CDK];
  const { resolve } = createRequire(import.meta.url);
  try {
    for (const name of cdkPackages) resolve(`${name}/package.json`);
    return [process.execPath, resolve('aws-cdk/bin/cdk')];
  } catch {
    throw new Error(`deploying needs the AWS CDK beside lotfan; run: npm install ${cdkPackages.join(' ')}`);
  }
}

async function deploy({ stack, profile, yes, json, ...settings }: Flags): Promise<void> {
  if (!/^[A-Za-z][A-Za-z0-9-]{0,127}$/.test(stack)) {
    throw new InputError('--stack must start with a letter, and have only letters, digits and hyphens');
  }
  const context = Object.entries({ stack, ...checkSettings(settings) });
  const [program, ...words] = findCdk();
  const folder = await mkdtemp(join(tmpdir(), 'lotfan-deploy-'));
  const outputsFile = join(folder, 'outputs.json');
  const app = fileURLToPath(new URL('./cdk-app.js', import.meta.url));
  words.push('deploy', stack, '--app', `"${process.execPath}" "${app}"`, '--outputs-file', outputsFile);
  words.push(...context.flatMap(([name, value]) => ['--context', `${name}=${value}`]));
  if (profile) words.push('--profile', profile);
  if (yes) words.push('--require-approval', 'never');
  try {
    // In a folder of its own, the toolkit cannot pick up another project's cdk.json. Its output is progress.
    const [code] = await once(spawn(program, words, { cwd: folder, stdio: ['inherit', 2, 2] }), 'close');
    if (code !== 0) throw new Error('the deployment failed; the messages of the CDK above say why');
    const { ApiUrl: url, Bucket: bucket } = JSON.parse(await readFile(outputsFile, 'utf8'))[stack];
    console.log(json ? JSON.stringify({ url, bucket }) : `API     ${url}\nBucket  ${bucket}`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export function addDeploy(program: Command): void {
  const command = program
    .command('deploy')
    .description('deploy to your AWS account, and print the URL of the API and the bucket')
    .option('--stack <name>', 'the CloudFormation stack', 'Lotfan')
    .option('--profile <name>', 'the AWS profile');
  for (const [name, setting] of Object.entries(settingsSchema.shape)) {
    const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    command.option(`--${flag} <number>`, setting.description ?? '', toNumber, setting.def.defaultValue);
  }
  command
    .option('--yes', 'do not ask before changing permissions')
    .option('--json', 'print the URL and the bucket as one JSON object')
    .action(deploy);
}
