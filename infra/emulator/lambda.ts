import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Invocation, Outcome } from './runtime.ts';
import { nameIn, type Resource, region } from './template.ts';

const largestPayload = 6 * 2 ** 20;

/** What the functions of an account share. */
export interface Account {
  limit: number;
  running: number;
  peak: number;
  /** Where functions find S3 and SQS. */
  endpoint: string;
  /** Added to every function's own. */
  environment: Record<string, string>;
  onLog(line: LogLine): void;
}

export interface LogLine {
  entry: string;
  process: number;
  text: string;
}

/** A function: a process for each invocation under way, kept warm afterwards, and killed at its timeout. */
export class Lambda {
  /** The name of its file in `functions/`. */
  readonly entry: string;
  throttles = 0;
  private readonly busy = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];
  private readonly resource: Resource<'AWS::Lambda::Function'>;
  private readonly folder: string;
  private readonly account: Account;

  constructor(resource: Resource<'AWS::Lambda::Function'>, folder: string, account: Account) {
    this.entry = resource.Handler.split('.')[0];
    this.resource = resource;
    this.folder = folder;
    this.account = account;
  }

  async invoke(event: unknown): Promise<Outcome | 'throttled'> {
    const { account } = this;
    if (account.running >= account.limit) {
      this.throttles++;
      return 'throttled';
    }
    if (isTooLarge(event)) return { error: 'the request is larger than 6 MB' };
    account.peak = Math.max(account.peak, ++account.running);
    const child = this.idle.pop() ?? this.start();
    this.busy.add(child);
    const milliseconds = 1000 * this.resource.Timeout;
    const timer = setTimeout(() => child.kill('SIGKILL'), milliseconds);
    const outcome = await new Promise<Outcome>((resolve) => {
      const onExit = (): void => resolve({ error: 'the process ended' });
      child.once('exit', onExit).once('message', (answer: Outcome) => {
        child.off('exit', onExit);
        this.idle.push(child);
        resolve(answer);
      });
      child.send({ event, deadline: Date.now() + milliseconds } satisfies Invocation, () => {});
    });
    clearTimeout(timer);
    this.busy.delete(child);
    account.running--;
    return isTooLarge(outcome) ? { error: 'the response is larger than 6 MB' } : outcome;
  }

  /** Kills all its processes, as a crash would. */
  async kill(): Promise<void> {
    const children = [...this.busy, ...this.idle.splice(0)];
    await Promise.all(children.filter((child) => child.kill('SIGKILL')).map((child) => once(child, 'exit')));
  }

  private start(): ChildProcess {
    const { resource, account, entry } = this;
    const child = fork(new URL('./runtime.ts', import.meta.url), {
      cwd: this.folder,
      execArgv: [],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      // Nothing is inherited, so no real credentials or endpoints can reach a function.
      env: {
        ...resource.Environment.Variables,
        ...account.environment,
        _HANDLER: resource.Handler,
        AWS_LAMBDA_FUNCTION_NAME: resource.name,
        AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(resource.MemorySize),
        AWS_REGION: region,
        AWS_ENDPOINT_URL: account.endpoint,
        AWS_ACCESS_KEY_ID: nameIn(resource.Role),
        AWS_SECRET_ACCESS_KEY: 'local',
        AWS_EC2_METADATA_DISABLED: 'true',
        AWS_CONFIG_FILE: 'none',
        AWS_SHARED_CREDENTIALS_FILE: 'none',
      },
    });
    for (const input of [child.stdout, child.stderr].filter((stream) => stream !== null)) {
      createInterface({ input }).on('line', (text) => account.onLog({ entry, process: child.pid ?? 0, text }));
    }
    return child.on('exit', () => {
      if (this.idle.includes(child)) this.idle.splice(this.idle.indexOf(child), 1);
    });
  }
}

function isTooLarge(payload: unknown): boolean {
  return Buffer.byteLength(JSON.stringify(payload)) > largestPayload;
}
