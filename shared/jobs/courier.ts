import { createHash } from 'node:crypto';
import type { Failure } from '../support/errors.ts';
import { now, pause } from '../support/time.ts';
import { keys, load } from './objects.ts';
import type { Pack, PackOutput, PackProgress, PackResult } from './pack.ts';
import type { JobRecord } from './record.ts';
import type { Services, TaskMessage } from './services.ts';
import type { Standing } from './standing.ts';
import { work } from './worker.ts';

const attemptsPerPack = 3;
/** Recent results stay in the store, so that a repeated message finds its work done. */
const resultsKept = 200;

/** Takes packs to the workers through the queue, and fetches their results from the store. */
export class Courier {
  private closed = false;
  private readonly sleepers = new Set<AbortController>();
  private readonly underWay = new Map<string, Promise<PackResult | undefined>>();
  private outbox: { messages: TaskMessage[]; sent: Promise<void> } | undefined;
  private readonly collected = new Set<string>();
  private isHelping = false;

  constructor(
    private readonly services: Services,
    private readonly record: JobRecord,
    private readonly hear: (standing: Standing, source: string) => void,
  ) {}

  /** Undefined if the courier was closed first. */
  async deliver(pack: Pack): Promise<PackOutput | { failure: Failure } | undefined> {
    for (let attempt = 1; !this.closed; attempt++) {
      const { id: job, shift } = this.record;
      const hash = createHash('sha256')
        .update(`${shift} ${attempt} ${pack.task} ${pack.deadline} `)
        .update(pack.inputs);
      const id = hash.digest('hex').slice(0, 32);
      const trip =
        this.underWay.get(id) ?? this.fetch({ job, shift, id, pack }).finally(() => this.underWay.delete(id));
      this.underWay.set(id, trip);
      const result = await trip;
      if (!result) break;
      if (!('failure' in result)) return { outputs: result.outputs, seconds: result.seconds };
      const { message, badInput } = result.failure;
      if (badInput) return { failure: result.failure };
      if (attempt === attemptsPerPack)
        return { failure: { message: `task ${pack.task} failed ${attempt} times: ${message}`, badInput } };
    }
    return undefined;
  }

  /** Takes a last look at what the workers have found. They stop once they see that the shift is over. */
  async close(): Promise<void> {
    this.closed = true;
    for (const sleeper of this.sleepers) sleeper.abort();
    await Promise.allSettled(this.underWay.values());
  }

  private async fetch(message: TaskMessage): Promise<PackResult | undefined> {
    const { store, timing } = this.services;
    const { job, id, pack } = message;
    const resultKey = keys.packResult(job, id);
    let patience = timing.patience;
    let [lastSign, lastLook, lastReport] = [now(), now(), 0];
    const sent = this.send(message);
    for (let looks = 0; ; looks++) {
      // Quick results are fetched soon, and slow ones are not asked for too often.
      await Promise.all([sent, this.sleep(Math.min(timing.heartbeat, timing.poll * 1.2 ** looks), resultKey)]);
      const result = await load<PackResult>(store, resultKey);
      if (result) {
        this.hear(result.standing, pack.source);
        await this.forgetOldResults(id);
        return result;
      }
      if (this.closed || now() - lastLook >= timing.heartbeat) {
        lastLook = now();
        const progress = await load<PackProgress>(store, keys.packProgress(job, id));
        if (progress && progress.at !== lastReport) {
          [lastSign, lastReport] = [now(), progress.at];
          this.hear(progress.standing, pack.source);
        }
      }
      if (this.closed) return undefined;
      if (now() - lastSign > patience) {
        if (!this.workOff(message)) await this.send(message);
        lastSign = now();
        patience *= 1.5;
      }
    }
  }

  /** Packs that leave in the same moment go as one batch. */
  private send(message: TaskMessage): Promise<void> {
    if (!this.outbox) {
      const messages: TaskMessage[] = [];
      const sent = new Promise(setImmediate).then(() => {
        this.outbox = undefined;
        return this.services.tasks.send(messages);
      });
      this.outbox = { messages, sent };
    }
    this.outbox.messages.push(message);
    return this.outbox.sent;
  }

  /** Does a silent pack here, so that a job advances even when no worker is free. */
  private workOff(message: TaskMessage): boolean {
    const { spareSandbox } = this.services;
    if (!spareSandbox || this.isHelping) return false;
    this.isHelping = true;
    // Should it fail, the pack falls silent and is sent again.
    void work(message, { ...this.services, sandbox: spareSandbox })
      .catch(() => {})
      .finally(() => {
        this.isHelping = false;
      });
    return true;
  }

  private async sleep(seconds: number, untilWritten: string): Promise<void> {
    if (this.closed) return;
    const sleeper = new AbortController();
    const unwatch = this.services.store.watch?.(untilWritten, () => sleeper.abort());
    this.sleepers.add(sleeper);
    await pause(seconds, sleeper.signal);
    this.sleepers.delete(sleeper);
    unwatch?.();
  }

  private async forgetOldResults(latest: string): Promise<void> {
    this.collected.add(latest);
    if (this.collected.size < 2 * resultsKept) return;
    const old = [...this.collected].slice(0, resultsKept);
    for (const id of old) this.collected.delete(id);
    await this.services.store.delete(old.map((id) => keys.packResult(this.record.id, id)));
  }
}
