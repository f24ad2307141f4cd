import { randomInt } from 'node:crypto';
import { S3Client } from '@aws-sdk/client-s3';
import { inbox, outbox } from '../../functions/aws/deployment.ts';
import { S3Store } from '../../functions/aws/s3-store.ts';
import type { ApiClient } from '../../shared/api/client.ts';
import type { StackFacts } from '../../shared/api/services.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { generateInstance } from '../../shared/instances/instance.ts';
import { load } from '../../shared/jobs/objects.ts';
import { hasEnded, type Job, type Result } from '../../shared/jobs/record.ts';
import type { FanOut } from '../../shared/jobs/workers/figures.ts';
import { now, pause } from '../../shared/support/time.ts';

export type Figures = Partial<Pick<FanOut, 'workers' | 'startSeconds' | 'roundTrip'>>;
type Finding = Figures & { message: string };

interface Step {
  step: string;
  needs: string[];
  /** What to change if it fails, unless the failure knows better. */
  advice: string;
  run(): Promise<Finding>;
}

class Ailment extends Error {
  constructor(
    message: string,
    readonly advice?: string,
  ) {
    super(message);
  }
}

/** Longer than a turn, so that a stack that is merely busy passes. */
const secondsToWait = Number(process.env.LOTFAN_DOCTOR_SECONDS ?? 90);
const mostWorkers = 8;

const advice = {
  api: 'Check the URL that "lotfan deploy" printed, your AWS credentials, and their execute-api:Invoke permission.',
  upload: "Uploads go straight to S3. Let this network reach it, and see the Api function's log for AccessDenied.",
  orchestrator:
    "Enable the Orchestrator function's SQS trigger, and read its log. If other jobs are running, wait for them or deploy with more --orchestrators.",
  workers:
    "Read the Worker function's log. If it has none, the account's Lambda concurrency is used up: raise the quota, or deploy with fewer --workers.",
  cancel:
    "Read the logs of the Api and Orchestrator functions; a role that was edited by hand may lack S3's permissions.",
  bucket:
    'Give your credentials s3:ListBucket, s3:PutObject on inbox/* and s3:GetObject on outbox/*, as grantUse does.',
  inbox: "Check the bucket's notification on inbox/, the Intake function's SQS trigger and log, and its dead letters.",
};

const milliseconds = (seconds: number): string => `${Math.round(1000 * seconds)} ms`;

/** What a first user does with a stack, step by step. */
export class Checkup {
  readonly steps: Step[] = [
    { step: 'api', needs: [], advice: advice.api, run: () => this.reachApi() },
    { step: 'upload', needs: ['api'], advice: advice.upload, run: () => this.upload() },
    { step: 'solve', needs: ['upload'], advice: advice.orchestrator, run: () => this.solve() },
    { step: 'cancel', needs: ['solve'], advice: advice.cancel, run: () => this.cancel() },
    { step: 'inbox', needs: ['api'], advice: advice.bucket, run: () => this.useInbox() },
  ];
  private facts: StackFacts = {};
  private key = '';
  private readonly jobs: string[] = [];

  constructor(private readonly api: ApiClient) {}

  /** What cannot be deleted does no harm. */
  async cleanUp(): Promise<void> {
    for (const id of this.jobs) {
      await this.api.delete(id).catch(() => this.api.cancel(id).catch(() => {}));
    }
  }

  private async reachApi(): Promise<Finding> {
    this.facts = await this.api.call<StackFacts>('GET', '/stack');
    const started = now();
    await this.api.list({ limit: 1 });
    return { message: `it answers in ${milliseconds(now() - started)}` };
  }

  private async upload(): Promise<Finding> {
    const bytes = Buffer.from(JSON.stringify(generateInstance(await builtIn.named('stochastic'), 'small', 1)));
    this.key = await this.api.upload('doctor.json', bytes);
    return { message: `${bytes.length} bytes went to the bucket` };
  }

  private async solve(triesLeft = 4): Promise<Finding> {
    const wanted = Math.min(mostWorkers, this.facts.workers ?? mostWorkers);
    const options = { method: 'benders', fanOut: 'always', workers: wanted } as const;
    const { id } = await this.api.submitFile({ key: this.key }, options, { name: 'doctor', ownsUpload: true });
    const { status, details, usage } = await this.resultOf(id, advice.orchestrator);
    const { workers = 0, startSeconds = 0, roundTrip = null } = (details.fanOut ?? {}) as Partial<FanOut>;
    if (startSeconds === 0 || roundTrip === null) {
      if (triesLeft === 0) throw new Ailment('no resident worker answered', advice.workers);
      // An account that other jobs have just filled lets so short a job end without any.
      await pause(2);
      return this.solve(triesLeft - 1);
    }
    if (status !== 'optimal') throw new Ailment(`a small instance ended as ${status}`, advice.workers);
    const times = `${workers} workers started in ${startSeconds.toFixed(1)} s, a round trip takes ${milliseconds(roundTrip)}`;
    return { workers, startSeconds, roundTrip, message: `${times}, and the job cost $${usage.dollars.toFixed(4)}` };
  }

  private async cancel(): Promise<Finding> {
    const plant = generateInstance(await builtIn.named('parallel-lines'), 'medium', 1);
    const { id } = await this.api.submit(plant, { method: 'search', workers: 1 }, { name: 'doctor' });
    this.jobs.push(id);
    await waitFor('a first plan', advice.workers, async () => (await this.api.status(id)).objective ?? undefined);
    const started = now();
    await this.api.cancel(id);
    const { stopReason, plan } = await this.resultOf(id, advice.cancel);
    if (stopReason !== 'cancelled' || !plan)
      throw new Error(`the job stopped as ${stopReason}, ${plan ? 'with' : 'without'} a plan`);
    return { message: `a job stopped with its plan in ${(now() - started).toFixed(1)} s` };
  }

  private async useInbox(): Promise<Finding> {
    const { bucket, region } = this.facts;
    if (!bucket) return { message: 'this server has no inbox to try' };
    const store = new S3Store(new S3Client({ region }), bucket);
    // Its job takes over the answers of the last check, so these do not pile up.
    const path = 'doctor/instance.json';
    const receipt = (): Promise<(Pick<Job, 'state' | 'failure'> & { job: string }) | undefined> =>
      load(store, `${outbox}${path}/job.json`);
    const [earlier, started] = [await receipt(), now()];
    const instance = generateInstance(await builtIn.named('cutting-stock'), 'tiny', randomInt(1e6));
    await store.put(inbox + path, Buffer.from(JSON.stringify(instance)));
    const { job, state, failure } = await waitFor('an answer in the outbox', advice.inbox, async () => {
      const latest = await receipt();
      return latest?.job !== earlier?.job && /finished|failed/.test(latest?.state ?? '') ? latest : undefined;
    });
    this.jobs.push(job);
    if (state === 'failed') throw new Ailment(`its job failed: ${failure?.message}`, advice.inbox);
    if (!(await store.size(`${outbox}${path}/plan.xlsx`))) throw new Ailment('its answer has no plan', advice.inbox);
    return { message: `an upload was answered in ${(now() - started).toFixed(1)} s` };
  }

  private async resultOf(id: string, remedy: string): Promise<Result> {
    if (!this.jobs.includes(id)) this.jobs.push(id);
    await waitFor('the job to end', remedy, async () => hasEnded(await this.api.status(id)) || undefined);
    return this.api.follow(id);
  }
}

async function waitFor<Value>(what: string, remedy: string, look: () => Promise<Value | undefined>): Promise<Value> {
  for (const until = now() + secondsToWait; now() < until; await pause(0.25)) {
    const found = await look();
    if (found !== undefined) return found;
  }
  throw new Ailment(`waited ${secondsToWait} s for ${what}`, remedy);
}
