import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import type { Catalogue } from '../instances/catalogue.ts';
import type { KindDescription } from '../instances/describe.ts';
import { instanceBytes } from '../instances/instance-bytes.ts';
import { digest } from '../jobs/digest.ts';
import { Conflict, NotFound } from '../jobs/errors.ts';
import { type Follower, follow } from '../jobs/follow.ts';
import type { Extension, JobDesk, JobPage, Progress } from '../jobs/jobs.ts';
import type { SolveOptions } from '../jobs/options.ts';
import type { Job, Result, Upload } from '../jobs/record.ts';
import type { Page } from '../jobs/store.ts';
import { type Label, startKeyBeside } from '../jobs/submission.ts';
import type { Comparison } from '../report/comparison/comparison.ts';
import { InputError } from '../support/errors.ts';
import { pause } from '../support/time.ts';

export interface ClientSettings {
  /** Adds credentials to a request for the API. Links are followed without. */
  sign?(request: Request): Promise<Request>;
  fetch?(request: Request): Promise<Response>;
  /** Lets a large model travel as arrays. */
  catalogue?: Catalogue;
}

const mostBytesInline = 1_000_000;
/** A small stack takes ten requests a second, so a burst of requests is throttled for a good while. */
const attempts = { throttled: 30, broken: 4 };
const longestPause = 8;
const transientStatuses = [429, 500, 502, 503, 504];

/** The HTTP API, typed. Bad input rejects with an `InputError`. Throttled and failed requests are tried again. */
export class ApiClient implements JobDesk {
  private readonly url: string;

  constructor(
    url: string,
    private readonly settings: ClientSettings = {},
  ) {
    this.url = url.replace(/\/+$/, '');
  }

  /** Returns the file's key. Files of one instance go `beside` the first. */
  async upload(name: string, bytes: Uint8Array, beside?: string): Promise<string> {
    const { key, url } = await this.call<{ key: string; url: string }>('POST', '/instances', { name, beside });
    await accepted(await this.persist(async () => new Request(url, { method: 'PUT', body: bytes })));
    return key;
  }

  /** Takes an instance in its JSON form. The label's `id` is the idempotency key. */
  async submit(instance: object, options: SolveOptions = {}, label: Label = {}): Promise<Job> {
    const [{ kind = '' }, { catalogue }] = [instance as { kind?: string }, this.settings];
    const bytes = instanceBytes(catalogue?.names.includes(kind) ? await catalogue.named(kind) : {}, instance);
    const plan = Buffer.from(typeof options.start === 'object' ? JSON.stringify(options.start) : '');
    if (bytes.length + plan.length <= mostBytesInline) return this.start({ instance, options }, label);
    // Named by its content and its job, so that a repeat is the same request and no other job depends on it.
    const { id = randomUUID() } = label;
    const key = await this.upload('instance.json', bytes, `instances/${digest(bytes, id)}/instance.json`);
    const upload = { key, kind: kind || undefined };
    const start = plan.length > 0 ? await this.upload(posix.basename(startKeyBeside(key)), plan, key) : options.start;
    return this.submitFile(upload, { ...options, start }, { ...label, id, ownsUpload: true });
  }

  submitFile({ key, kind, structure }: Upload, options: SolveOptions = {}, label: Label = {}): Promise<Job> {
    return this.start({ instance: key, kind, structure, options, ownsUpload: label.ownsUpload }, label);
  }

  list({ after, limit }: Page = {}): Promise<JobPage> {
    const query = new URLSearchParams({ ...(after && { after }), ...(limit && { limit: String(limit) }) });
    return this.call('GET', `/jobs?${query}`);
  }

  status(id: string): Promise<Job> {
    return this.call('GET', jobPath(id));
  }

  events(id: string): Promise<Progress> {
    return this.call('GET', `${jobPath(id)}/events`);
  }

  async result(id: string): Promise<Result | undefined> {
    const response = await this.request('GET', `${jobPath(id)}/result`);
    return response.status === 409 ? undefined : ((await (await accepted(response)).json()) as Result);
  }

  /** One self-contained page of HTML. */
  async report(id: string): Promise<string> {
    return (await accepted(await this.request('GET', `${jobPath(id)}/report`))).text();
  }

  /** Of jobs that have ended. The first is the base. */
  compare(ids: string[]): Promise<Comparison> {
    return this.call('GET', `/comparison?${new URLSearchParams({ jobs: ids.join(',') })}`);
  }

  cancel(id: string): Promise<Job> {
    return this.call('POST', `${jobPath(id)}/cancel`);
  }

  resume(id: string, extension: Extension = {}): Promise<Job> {
    return this.call('POST', `${jobPath(id)}/resume`, extension);
  }

  async delete(id: string): Promise<void> {
    await accepted(await this.request('DELETE', jobPath(id)));
  }

  kinds(): Promise<KindDescription[]> {
    return this.call('GET', '/kinds');
  }

  /** Waits for a job to end, looking often at first and then once a second. */
  follow(id: string, follower: Follower = {}): Promise<Result> {
    let looks = 0;
    return follow(this, id, follower, () => pause(Math.min(1, 0.05 * 1.3 ** looks++)));
  }

  /** Any route that takes and gives JSON. */
  async call<Value>(method: string, path: string, body?: object, headers?: Record<string, string>): Promise<Value> {
    const response = await this.request(method, path, body && JSON.stringify(body), headers);
    return (await (await accepted(response)).json()) as Value;
  }

  /** The answer as it comes, errors included, with a link to a large body followed. */
  async request(method: string, path: string, body?: string | Uint8Array, headers = {}): Promise<Response> {
    const response = await this.persist(async () => {
      const all = { ...(body && { 'content-type': 'application/json' }), ...headers };
      const request = new Request(this.url + path, { method, body, headers: all, redirect: 'manual' });
      return this.settings.sign?.(request) ?? request;
    });
    const link = response.status === 303 && response.headers.get('location');
    return link ? this.persist(async () => new Request(new URL(link, this.url))) : response;
  }

  private start(submission: object, { name, id = randomUUID() }: Label): Promise<Job> {
    return this.call('POST', '/jobs', { ...submission, name }, { 'idempotency-key': id });
  }

  private async persist(build: () => Promise<Request>): Promise<Response> {
    const send = this.settings.fetch ?? fetch;
    for (let attempt = 1; ; attempt++) {
      const request = await build();
      try {
        const response = await send(request);
        const isOwnAnswer = response.headers.get('content-type') === 'application/problem+json';
        if (
          attempt >= (isOwnAnswer ? attempts.broken : attempts.throttled) ||
          !transientStatuses.includes(response.status)
        )
          return response;
        await response.body?.cancel();
      } catch (error) {
        const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
        const why = cause?.code ?? cause?.message ?? message;
        if (attempt >= attempts.broken) throw new Error(`cannot reach ${new URL(request.url).origin}: ${why}`);
      }
      await pause(Math.min(longestPause, 0.1 * 2 ** attempt) * (0.5 + Math.random() / 2));
    }
  }
}

function jobPath(id: string): string {
  if (/^\.*$/.test(id)) throw new NotFound(`there is no job "${id}"`);
  return `/jobs/${encodeURIComponent(id)}`;
}

async function accepted(response: Response): Promise<Response> {
  if (response.ok) return response;
  // A gateway's own errors have a message in place of a detail.
  const { detail, message } = (await response.json().catch(() => ({}))) as { detail?: string; message?: string };
  const { status, statusText } = response;
  if (detail && status === 404) throw new NotFound(detail);
  if (detail && status === 409) throw new Conflict(detail);
  if (detail && [400, 413].includes(status)) throw new InputError(detail);
  const hint = status === 403 && message ? '; check your AWS credentials and their execute-api:Invoke permission' : '';
  throw new Error(`the server answered ${status}: ${detail ?? message ?? statusText}${hint}`);
}
