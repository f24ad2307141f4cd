import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { resolve as absolute, delimiter, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { checkSettings, type LotfanSettings, type StackSettings, settingsSchema } from '../../infra/settings.ts';
import { InputError } from '../../shared/support/errors.ts';
import { toNumber } from '../arguments.ts';
import { catalogueWith, type PluginFlag, pluginOption } from '../catalogue.ts';

type Flags = LotfanSettings & PluginFlag & { stack: string; profile?: string; yes?: boolean; json?: boolean };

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

/** What a new account may be held to. */
const newAccountMegabytes = 3008;

function explainFailure(messages: string, { workerMemory, orchestratorMemory }: StackSettings): string {
  if (/run 'cdk bootstrap'/i.test(messages)) {
    return 'this account and region are new to the CDK; run: npx cdk bootstrap aws://ACCOUNT/REGION';
  }
  const refused = /MemorySize.{0,200}?less than or equal to (\d+)/is.exec(messages)?.[1];
  const quota = Number(refused ?? newAccountMegabytes);
  const flags = Object.entries({ '--worker-memory': workerMemory, '--orchestrator-memory': orchestratorMemory })
    .filter(([, megabytes]) => megabytes > quota)
    .map(([flag]) => `${flag} ${quota}`);
  const remedy = `deploy with ${flags.join(' ')}, or ask AWS Support to raise the account's Lambda memory quota`;
  if (refused) return `this account allows functions of at most ${quota} MB: ${remedy}`;
  return `the messages of the CDK above say why${flags.length > 0 ? `. If they speak of MemorySize, ${remedy}` : ''}`;
}

async function deploy({ stack, profile, yes, json, plugin = [], ...settings }: Flags): Promise<void> {
  if (!/^[A-Za-z][A-Za-z0-9-]{0,127}$/.test(stack)) {
    throw new InputError('--stack must start with a letter, and have only letters, digits and hyphens');
  }
  const checked = checkSettings(settings);
  // A plugin that cannot be loaded would stop every function.
  await catalogueWith(plugin);
  const context = Object.entries({ stack, ...checked });
  const [program, ...words] = findCdk();
  const folder = await mkdtemp(join(tmpdir(), 'lotfan-deploy-'));
  const outputsFile = join(folder, 'outputs.json');
  const app = new URL('./cdk-app.js', import.meta.url).href;
  words.push('deploy', stack, '--outputs-file', outputsFile);
  words.push(...context.flatMap(([name, value]) => ['--context', `${name}=${value}`]));
  if (profile) words.push('--profile', profile);
  if (yes) words.push('--require-approval', 'never');
  try {
    // The toolkit strips the quotes of --app and hands the rest to a shell, so the paths go in files of their own.
    await writeFile(join(folder, 'app.mjs'), `import ${JSON.stringify(app)};\n`);
    await writeFile(
      join(folder, 'cdk.json'),
      JSON.stringify({ app: 'node app.mjs', context: { plugins: plugin.map((path) => absolute(path)) } }),
    );
    const env = { ...process.env, PATH: [dirname(process.execPath), process.env.PATH].join(delimiter) };
    // Its output is progress, and is read on its way for causes that we can explain.
    const toolkit = spawn(program, words, { cwd: folder, env, stdio: ['inherit', 2, 'pipe'] });
    let messages = '';
    toolkit.stderr?.setEncoding('utf8').on('data', (text: string) => {
      process.stderr.write(text);
      messages += text;
    });
    const [code] = await once(toolkit, 'close');
    if (code !== 0) throw new Error(`the deployment failed; ${explainFailure(messages, checked)}`);
    const { ApiUrl: url, Bucket: bucket } = JSON.parse(await readFile(outputsFile, 'utf8'))[stack] ?? {};
    if (!url || !bucket) {
      throw new Error(`the stack ${stack} was deployed, but CloudFormation gave no URL for its API; see its outputs`);
    }
    console.log(json ? JSON.stringify({ url, bucket }) : `API     ${url}\nBucket  ${bucket}`);
    console.error(`Try it with: lotfan doctor --api ${url}`);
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
    .addOption(pluginOption())
    .option('--yes', 'do not ask before changing permissions')
    .option('--json', 'print the URL and the bucket as one JSON object')
    .action(deploy);
}
