import { builtIn } from '../../shared/catalogue/built-in.ts';
import { closeShift } from '../../shared/jobs/closing.ts';
import { Jobs } from '../../shared/jobs/jobs.ts';
import { Lease } from '../../shared/jobs/lease.ts';
import { Ledger } from '../../shared/jobs/ledger.ts';
import { MemoryQueue } from '../../shared/jobs/memory-queue.ts';
import { orchestrate } from '../../shared/jobs/orchestrator.ts';
import { hasEnded } from '../../shared/jobs/record.ts';
import { Bill, Meter, noUsage } from '../../shared/jobs/usage.ts';
import { reside, work } from '../../shared/jobs/workers/worker.ts';
import { lapseLease, testTiming } from './faulty-cloud.ts';
import { generateInstance, kindNamed } from './instances.ts';
import { MemoryStore } from './memory-store.ts';
import { inlineSandbox } from './solve.ts';

export const instance = generateInstance(kindNamed('mip'), 'tiny', 1);
export const lines = generateInstance(kindNamed('parallel-lines'), 'tiny', 1);
export const tariff = {
  orchestratorGigabytes: 3,
  workerGigabytes: 2,
  perGigabyteSecond: 1,
  perInvocation: 0.1,
  perStoreRead: 1e-3,
  perStoreWrite: 1e-2,
  perMessage: 1e-4,
};

/**
 * One submitted job. Its control messages pile up in `control`, and all its packs in `tasks`. Invitations go to
 * `onInvitation` and the trigger's messages to `onTask`. `carry` turns a message on a channel into those that arrive.
 */
export async function setUp(settings = {}) {
  const { problem = instance, options = {}, onTask = work, onInvitation = reside, ...rest } = settings;
  const { carry = (message) => [message], fleet, ...overrides } = rest;
  const store = new MemoryStore();
  const [control, tasks, news] = [[], [], []];
  const logged = (log) => {
    const queue = new MemoryQueue();
    return {
      receive: (...words) => queue.receive(...words),
      async send(messages) {
        log.push(...messages.filter(({ isDismissal }) => !isDismissal));
        await queue.send(messages.flatMap((message) => carry(message)));
      },
    };
  };
  const channels = [0, 1].map(() => ({ tasks: logged(tasks), news: logged(news) }));
  const services = {
    store,
    timing: testTiming,
    catalogue: builtIn,
    sandbox: inlineSandbox,
    control: { send: async (messages) => void control.push(...messages) },
    channel: (index) => channels[index],
    fleet: {
      ...{ workers: 4, orchestrators: 2, channels: 2, ...fleet },
      invite: async (invitation) => void onInvitation(invitation, services),
      trigger: {
        async send(messages) {
          tasks.push(...messages);
          for (const message of messages) void onTask(message, services);
        },
      },
    },
    ...overrides,
  };
  const jobs = new Jobs(services);
  const { id } = await jobs.submit(problem, { method: 'monolithic', timeLimit: 600, ...options });
  control.length = 0;
  const startShift = async () => {
    const lease = await Lease.take(store, id, 600);
    const ledger = await Ledger.open(store, lease.record, new Bill(noUsage(), new Meter(store)));
    return {
      lease,
      ledger,
      close: (ending, via = store) => closeShift(lease, ledger, ending, { ...services, store: via }),
    };
  };
  const runToEnd = async () => {
    while (!hasEnded(await jobs.status(id))) await orchestrate(id, services).catch(() => lapseLease(store, id));
    return { ...(await jobs.status(id)), result: await jobs.result(id) };
  };
  return { store, services, jobs, id, control, tasks, news, startShift, runToEnd };
}
