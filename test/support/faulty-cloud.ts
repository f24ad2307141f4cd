import { Jobs } from '../../shared/jobs/jobs.ts';
import { keys, load, update } from '../../shared/jobs/objects.ts';
import { orchestrate } from '../../shared/jobs/orchestrator.ts';
import { hasEnded } from '../../shared/jobs/record.ts';
import { wrapStore } from '../../shared/jobs/store.ts';
import { sweep } from '../../shared/jobs/sweep.ts';
import { work } from '../../shared/jobs/worker.ts';
import { Random } from '../../shared/support/random.ts';
import { now, pause } from '../../shared/support/time.ts';
import { MemoryStore } from './memory-store.ts';
import { inlineSandbox } from './solve.ts';

/** No lease lapses and no thread is killed because the machine is slow: the cloud below says when. */
export const testTiming = {
  shift: Infinity,
  lease: 600,
  heartbeat: 0.02,
  checkpoint: 0,
  poll: 0.002,
  roundTrip: 0.004,
  patience: 0.08,
  grace: 600,
};

/** For each fault, its chance at every opportunity and how often it may strike one job. */
export const faults = {
  messageDropped: [0.15, 5],
  messageDuplicated: [0.2, 5],
  messageDelayed: [0.3, 20],
  callFailed: [0.04, 10],
  answerLost: [0.04, 10],
  outage: [0.01, 1],
  workerKilled: [0.08, 4],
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
 * Functions, queues and a bucket for one job, in which everything goes wrong. The seed fixes the stream of faults;
 * the timers decide which step each of them meets.
 */
export class FaultyCloud {
  store = new MemoryStore();
  jobs = new Jobs({ store: this.store, control: { send: async () => {} } });
  struck = Object.fromEntries(Object.keys(faults).map((fault) => [fault, 0]));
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
  }

  /** Submits until that succeeds, sweeps until the job has ended, and waits for every straggler. */
  async run(instance, options) {
    const submit = () => new Jobs(this.platform('workerKilled')).submit(instance, options, { id: this.job });
    while (!(await submit().catch(() => false))) await pause(0.01);
    do {
      await pause(0.03);
      await sweep(this.platform('workerKilled'), 0.01).catch(() => {});
    } while (!hasEnded(await this.jobs.status(this.job)));
    while (this.pending.size > 0) await Promise.all(this.pending);
    return { record: await this.jobs.status(this.job), result: await this.jobs.result(this.job) };
  }

  private strikes(fault) {
    const [chance, most] = faults[fault];
    return (
      this.struck[fault] < most &&
      this.random.chance(chance * (/^message/.test(fault) ? 1 : this.intensity)) &&
      ++this.struck[fault] > 0
    );
  }

  private async orchestrate({ job }) {
    const services = this.platform('orchestratorKilled');
    const { shift } = (await load(this.store, keys.record(job))) ?? { shift: 0 };
    // They lengthen, or a solve that cannot be saved half done would never end.
    if (this.shortShifts) services.timing = { ...testTiming, shift: 0.01 * 2 ** shift };
    await orchestrate(job, services).catch(() => services.life.isOver || lapseLease(this.store, job));
  }

  private deliver(handle) {
    if (this.strikes('messageDropped')) return;
    for (let copies = this.strikes('messageDuplicated') ? 2 : 1; copies > 0; copies--) {
      const delay = this.strikes('messageDelayed') ? 0.03 * this.random.next() : 0;
      const handling = pause(delay)
        .then(handle)
        .finally(() => this.pending.delete(handling));
      this.pending.add(handling);
    }
  }

  /** What one invocation sees. It can die just before or just after any call, and then reaches nothing any more. */
  private platform(death) {
    const life = { isOver: false, threads: [] };
    const isOrchestrator = death === 'orchestratorKilled';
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
    const queue = (handle) => ({
      send: (messages) =>
        unreliably(async () => messages.forEach((message) => void this.deliver(() => handle(message)))),
    });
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
      store: { ...wrapStore(this.store, unreliably), watch: undefined },
      control: queue((message) => this.orchestrate(message)),
      tasks: queue((message) => work(message, this.platform('workerKilled')).catch(() => {})),
      sandbox,
      spareSandbox: this.hasSpare ? sandbox : undefined,
      timing: testTiming,
    };
  }
}
