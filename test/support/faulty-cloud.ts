import { builtIn } from '../../shared/catalogue/built-in.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { MemoryQueue } from '../../shared/jobs/memory-queue.ts';
import { keys, load, update } from '../../shared/jobs/objects.ts';
import { orchestrate } from '../../shared/jobs/orchestrator.ts';
import { hasEnded } from '../../shared/jobs/record.ts';
import { wrapStore } from '../../shared/jobs/store.ts';
import { sweep } from '../../shared/jobs/sweep.ts';
import { reside, work } from '../../shared/jobs/workers/worker.ts';
import { Random } from '../../shared/support/random.ts';
import { now, pause } from '../../shared/support/time.ts';
import { MemoryStore } from './memory-store.ts';
import { roleOf } from './roles.ts';
import { inlineSandbox } from './solve.ts';

/** No lease lapses and no thread is killed because the machine is slow: the cloud below says when. */
export const testTiming = {
  shift: Infinity,
  lease: 600,
  heartbeat: 0.02,
  checkpoint: 0,
  turn: Infinity,
  idle: 0.3,
  roundTrip: 0.004,
  patience: 0.08,
  grace: 600,
};

/** For each fault, its chance at every opportunity and how often it may strike one job. */
export const faults = {
  messageDropped: [0.15, 5],
  messageDuplicated: [0.2, 5],
  messageDelayed: [0.3, 20],
  newsDropped: [0.15, 10],
  newsDuplicated: [0.2, 20],
  newsDelayed: [0.3, 40],
  invitationDropped: [0.15, 2],
  invitationDelayed: [0.3, 4],
  callFailed: [0.04, 10],
  answerLost: [0.04, 10],
  outage: [0.01, 1],
  workerKilled: [0.04, 4],
  orchestratorKilled: [0.05, 3],
  orchestratorOvertaken: [0.04, 3],
};

/** Makes time pass for a job's lease. */
export function lapseLease(store, job) {
  return update(
    store,
    keys.record(job),
    (record) => record?.lease && { ...record, lease: { ...record.lease, until: now() - 1e-3 } },
  );
}

/**
 * Functions, queues and a bucket for one job, in which everything goes wrong, under the stack's IAM policies.
 * The seed fixes the stream of faults;
 * the timers decide which step each of them meets.
 */
export class FaultyCloud {
  store = new MemoryStore();
  jobs = new Jobs({ catalogue: builtIn, store: this.store, control: { send: async () => {} } });
  struck = Object.fromEntries(Object.keys(faults).map((fault) => [fault, 0]));
  denials = [];
  private queues = [0, 1].map(() => ({ tasks: new MemoryQueue(), news: new MemoryQueue() }));
  private channels;
  private pending = new Set();
  private outageEnd = 0;
  private invocations = 0;
  private random;
  private job;
  private shortShifts;
  private hasSpare;
  private intensity;

  constructor(seed) {
    this.random = new Random(seed);
    this.job = `job-${seed}`;
    // At full strength the deaths are used up early, and never meet the last steps of a job.
    this.intensity = 10 ** -this.random.next();
    this.shortShifts = seed % 3 === 0;
    this.hasSpare = seed % 2 === 0;
    // Without a channel there is only the trigger, and results are found in the store.
    this.channels = seed % 7 === 3 ? 0 : 2;
  }

  /** Submits until that succeeds, sweeps until the job has ended, and waits for every straggler. */
  async run(instance, options) {
    const submit = () => new Jobs(this.platform('api')).submit(instance, options, { id: this.job });
    while (!(await submit().catch(() => false))) await pause(0.01);
    do {
      await pause(0.03);
      await sweep(this.platform('intake'), 0.01).catch(() => {});
    } while (!hasEnded(await this.jobs.status(this.job)));
    while (this.pending.size > 0) await Promise.all(this.pending);
    return { record: await this.jobs.status(this.job), result: await this.jobs.result(this.job) };
  }

  private strikes(fault) {
    const [chance, most] = faults[fault] ?? [0, 0];
    return (
      this.struck[fault] < most &&
      this.random.chance(chance * (/^(message|news|invitation)/.test(fault) ? 1 : this.intensity)) &&
      ++this.struck[fault] > 0
    );
  }

  private async orchestrate({ job }) {
    const services = this.platform('orchestrator');
    const { shift } = (await load(this.store, keys.record(job))) ?? { shift: 0 };
    // They lengthen, or a solve that cannot be saved half done would never end.
    if (this.shortShifts) services.timing = { ...testTiming, shift: 0.01 * 2 ** shift };
    await orchestrate(job, services).catch(() => services.life.isOver || lapseLease(this.store, job));
  }

  private deliver(handle, what = 'message') {
    if (this.strikes(`${what}Dropped`)) return;
    for (let copies = this.strikes(`${what}Duplicated`) ? 2 : 1; copies > 0; copies--) {
      // Some come later than the orchestrator's patience.
      const delay = this.strikes(`${what}Delayed`) ? 0.12 * this.random.next() ** 3 : 0;
      const handling = pause(delay)
        .then(handle)
        .finally(() => this.pending.delete(handling));
      this.pending.add(handling);
    }
  }

  /** What one invocation sees. It can die just before or just after any call, and then reaches nothing any more. */
  platform(entry) {
    const role = roleOf(entry, this.denials);
    const death = entry === 'orchestrator' ? 'orchestratorKilled' : 'workerKilled';
    const life = { isOver: false, threads: [] };
    const isOrchestrator = entry === 'orchestrator';
    const step = async () => {
      if (isOrchestrator && !life.isOver && this.strikes('orchestratorOvertaken')) {
        await lapseLease(this.store, this.job);
        this.deliver(() => this.orchestrate({ job: this.job }));
        await pause(0.15 * this.random.next());
      }
      if (!life.isOver && this.strikes(death)) {
        life.isOver = true;
        for (const { stopFlag, port } of life.threads) {
          Atomics.store(stopFlag, 0, 1);
          port.emit('message', { type: 'stop' });
        }
        if (isOrchestrator) await lapseLease(this.store, this.job);
      }
      if (life.isOver) throw new Error('killed');
    };
    const unreliably = async (call) => {
      await step();
      if (this.strikes('outage')) this.outageEnd = now() + 0.05;
      if (life.isOver || now() < this.outageEnd || this.strikes('callFailed')) throw new Error('503 Slow Down');
      const answer = await call();
      await step();
      if (this.strikes('answerLost')) throw new Error('socket hang up');
      return answer;
    };
    const queue = (name, handle, channel?) => ({
      send: (messages) =>
        unreliably(async () => {
          role.send(name, channel);
          for (const message of messages) this.deliver(() => handle(message), name === 'news' ? name : 'message');
        }),
    });
    const polled = (name, channel) => ({
      ...queue(name, (message) => this.queues[channel][name].send([message]), channel),
      receive: (...words) =>
        unreliably(async () => role.receive(name, channel) ?? this.queues[channel][name].receive(...words)),
    });
    const channels = this.queues.map((_, index) => ({ tasks: polled('tasks', index), news: polled('news', index) }));
    const invite = (invitation) =>
      unreliably(async () => {
        role.invokeWorker();
        this.deliver(() => reside(invitation, this.platform('worker')).catch(() => {}), 'invitation');
      });
    const trigger = queue('tasks', (message) => work(message, this.platform('worker')).catch(() => {}));
    // Orchestrators share no warm solver, as in processes of their own.
    const process = isOrchestrator ? ++this.invocations : 0;
    const sandbox = {
      async run(request, kill) {
        if (life.isOver) throw new Error('killed');
        life.threads.push(request);
        return inlineSandbox.run({ ...request, job: { ...request.job, id: `${request.job.id} ${process}` } }, kill);
      },
    };
    return {
      life,
      store: wrapStore(role.store(this.store), unreliably),
      control: queue('control', (message) => this.orchestrate(message)),
      channel: (index) => channels[index],
      fleet: { workers: 4, orchestrators: 2, channels: this.channels, invite, trigger },
      sandbox,
      spareSandbox: this.hasSpare ? sandbox : undefined,
      timing: testTiming,
      catalogue: builtIn,
    };
  }
}
