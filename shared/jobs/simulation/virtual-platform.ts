import type { Catalogue } from '../../instances/catalogue.ts';
import { once } from '../../support/once.ts';
import { orchestrate } from '../orchestrator.ts';
import type { Channel, Services, WorkerServices } from '../services.ts';
import type { Store } from '../store.ts';
import { reside, work } from '../workers/worker.ts';
import { type Latencies, Network } from './network.ts';
import { Core, type VirtualClock } from './virtual-clock.ts';
import { VirtualThread } from './virtual-thread.ts';

/** A function's execution environment, which stays warm between invocations. */
interface Environment {
  core: Core;
  thread: VirtualThread;
}

/** Functions, queues and a store for one job, around the real orchestrator and the real workers. */
export class VirtualPlatform {
  readonly orchestrator: Environment;
  readonly workers: Environment[] = [];
  readonly spare: VirtualThread;
  readonly services: Services;
  /** Orchestrators that are running or about to. */
  shifts = 0;
  error?: unknown;
  private readonly network: Network;
  private readonly idle: Environment[] = [];
  private readonly nextStart = { invited: -Infinity, triggered: -Infinity };

  constructor(
    private readonly clock: VirtualClock,
    private readonly latencies: Latencies,
    objects: Store,
    private readonly job: { workers: number; instanceBytes: number; catalogue: Catalogue },
  ) {
    const network = new Network(clock, latencies);
    this.network = network;
    this.orchestrator = { core: new Core(), thread: new VirtualThread(clock, job.catalogue) };
    this.orchestrator.thread.core.freeAt = clock.now() + latencies.threadStart;
    this.spare = new VirtualThread(clock, job.catalogue);
    this.services = {
      store: network.store(objects),
      catalogue: job.catalogue,
      timing: latencies.timing,
      tariff: latencies.tariff,
      sandbox: this.orchestrator.thread,
      spareSandbox: latencies.hasSpareThread ? this.spare : undefined,
      channel: once((): Channel => ({ tasks: network.queue(), news: network.queue() })),
      control: { send: async ([message]) => this.startShift(message.job, network.pickUp()) },
      fleet: {
        workers: job.workers,
        orchestrators: 1,
        channels: 1,
        invite: async (invitation) => this.invoke('invited', (services) => reside(invitation, services)),
        trigger: {
          send: async (messages) => {
            for (const message of messages) this.invoke('triggered', (services) => work(message, services));
          },
        },
      },
    };
  }

  startShift(job: string, delay = 0): void {
    this.shifts++;
    this.clock.schedule(this.orchestrator.core, delay, async () => {
      await orchestrate(job, this.services).catch((error) => this.fail(error));
      this.shifts--;
    });
  }

  dispose(): void {
    for (const { thread } of [this.orchestrator, ...this.workers, { thread: this.spare }])
      thread.workspaces.disposeIdle();
  }

  private invoke(way: keyof Latencies['rampUp'], handler: (services: WorkerServices) => Promise<void>): void {
    const { clock, network, latencies } = this;
    network.chargeRequest();
    clock.schedule(undefined, network.pickUp(), () => {
      const warm = this.idle.pop();
      const environment = warm ?? { core: new Core(), thread: new VirtualThread(clock, this.job.catalogue) };
      let delay = 0;
      if (!warm) {
        const start = Math.max(clock.now(), this.nextStart[way]);
        this.nextStart[way] = start + 1 / latencies.rampUp[way];
        // The process keeps one copy of the instance for all, so fetching it is charged here.
        const fetching = latencies.storeRead + this.job.instanceBytes * latencies.secondsPerByte;
        delay = start - clock.now() + latencies.coldStart + fetching;
        this.workers.push(environment);
      }
      clock.schedule(environment.core, delay, async () => {
        await handler({ ...this.services, sandbox: environment.thread }).catch((error) => this.fail(error));
        clock.schedule(undefined, 0, () => void this.idle.push(environment));
      });
    });
  }

  private fail(error: unknown): void {
    this.error ??= error;
  }
}
