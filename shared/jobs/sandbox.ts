import { MessageChannel, MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { fromFailure, toFailure } from '../support/errors.ts';
import { now, pause, repeat } from '../support/time.ts';
import type { PackOutput } from './pack.ts';
import type { Assignment, FromThread, JobData, Port, ThreadReply, ThreadRequest, ToThread } from './protocol.ts';
import type { JobRecord } from './record.ts';
import type { WorkerServices } from './services.ts';
import type { Store } from './store.ts';
import { fetchInstance } from './stored-instance.ts';

/** HiGHS blocks its thread and can overrun, so it runs away from leases and heartbeats, where it can be killed. */
export interface Sandbox {
  /** Rejects when `kill` aborts. */
  run(request: ThreadRequest, kill: AbortSignal): Promise<ThreadReply>;
  /** In place of a `MessageChannel`. */
  connect?(): { port1: Port<ToThread, FromThread>; port2: Port<FromThread, ToThread> };
}

/** The messages that have come and not yet been handled, for a thread that cannot wait for its event loop. */
export function* waitingOn<In>(port: Port<never, In>): Generator<In> {
  if (!(port instanceof MessagePort)) return;
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) yield next.message;
}

/** The thread itself was lost, as when it runs out of memory. What it was doing may well work on another. */
export class ThreadDied extends Error {}

/** One assignment in a sandbox, seen from outside. */
export class SolverThread {
  /** Resolves with nothing if the thread had to be killed. All its news has been heard by then. */
  readonly finished: Promise<PackOutput | undefined>;
  private readonly port: Port<ToThread, FromThread>;
  private readonly stopFlag = new Int32Array(new SharedArrayBuffer(4));
  private readonly stopping = new AbortController();

  constructor(services: WorkerServices, assignment: Assignment, hear: (news: FromThread) => void) {
    const { port1, port2 } = services.sandbox.connect?.() ?? new MessageChannel();
    this.port = port1;
    this.port.on('message', hear);
    const line = { port: port2, stopFlag: this.stopFlag, dueBack: new Float64Array(new SharedArrayBuffer(8)) };
    this.finished = this.run(services, { ...assignment, ...line }).finally(() => {
      for (const news of waitingOn(this.port)) hear(news);
      port1.close();
    });
  }

  post(message: ToThread): void {
    this.port.postMessage(message);
  }

  /** Stops it when `signal` aborts. */
  obey(signal: AbortSignal): void {
    if (signal.aborted) this.stop();
    signal.addEventListener('abort', () => this.stop(), { signal: this.stopping.signal });
  }

  /** Asks the thread to stop, and kills it if it does not. */
  stop(): void {
    if (this.stopping.signal.aborted) return;
    Atomics.store(this.stopFlag, 0, 1);
    this.post({ type: 'stop' });
    this.stopping.abort();
  }

  private async run({ sandbox, timing }: WorkerServices, request: ThreadRequest): Promise<PackOutput | undefined> {
    const [kill, done] = [new AbortController(), new AbortController()];
    void pause(request.deadline - now(), this.stopping.signal)
      .then(() => pause(timing.grace, done.signal))
      .then(() => done.signal.aborted || kill.abort());
    let hasHung = false;
    void repeat(timing.heartbeat, done.signal, async () => {
      const [dueBack] = request.dueBack;
      hasHung ||= dueBack > 0 && now() > dueBack + timing.grace;
      if (hasHung) kill.abort();
    });
    let reply: ThreadReply;
    try {
      reply = await sandbox.run(request, kill.signal);
    } catch (error) {
      if (hasHung) throw new ThreadDied('HiGHS hung, and was killed');
      if (kill.signal.aborted) return undefined;
      throw new ThreadDied(`the solver's thread died: ${toFailure(error).message}`);
    } finally {
      done.abort();
      this.stopping.abort();
    }
    if (reply.failure) throw fromFailure(reply.failure);
    return reply.output;
  }
}

const instancesKept = 4;
const instances = new Map<string, Uint8Array>();

/** A warm process reads each job's instance once. */
export async function jobData(store: Store, { id: job, createdAt, options }: JobRecord): Promise<JobData> {
  // An id can come back with another instance after its job was deleted.
  const id = `${job} ${createdAt}`;
  let instance = instances.get(id);
  if (!instance) {
    const stored = await fetchInstance(store, job);
    if (!stored) throw new Error(`the instance of job ${job} is gone`);
    instance = new Uint8Array(new SharedArrayBuffer(stored.length));
    instance.set(stored);
    instances.set(id, instance);
    if (instances.size > instancesKept) instances.delete([...instances.keys()][0]);
  }
  return { id, instance, options };
}
