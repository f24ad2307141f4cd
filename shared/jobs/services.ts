import type { Policy } from './options.ts';
import type { Pack } from './pack.ts';
import type { Sandbox } from './sandbox.ts';
import type { Store } from './store.ts';
import type { Tariff } from './usage.ts';

/** Messages may arrive late, twice or out of order. */
export interface Queue<Message> {
  send(messages: Message[]): Promise<void>;
}

export interface ControlMessage {
  job: string;
}

export interface TaskMessage {
  job: string;
  /** The shift that wants the answer. Work for an earlier one is dropped. */
  shift: number;
  /** A hash of the rest of the message, and the name of its result. */
  id: string;
  pack: Pack;
}

/** All in seconds. */
export interface Timing {
  /** How long an orchestrator stays. */
  shift: number;
  lease: number;
  /** Between renewals of the lease, and between a worker's reports. */
  heartbeat: number;
  checkpoint: number;
  /** Between looks for a result. */
  poll: number;
  /** What a trip through the queue adds to a task. */
  roundTrip: number;
  /** A task that is silent for this long is taken for lost. */
  patience: number;
  /** How long a solver may overrun before its thread is killed. */
  grace: number;
}

/** What a worker needs from its platform. */
export interface WorkerServices {
  store: Store;
  sandbox: Sandbox;
  timing: Timing;
}

/** What an orchestrator needs from its platform. Its `sandbox` runs the method. */
export interface Services extends WorkerServices {
  control: Queue<ControlMessage>;
  tasks: Queue<TaskMessage>;
  /** Where the orchestrator works off its own tasks when no worker takes them. */
  spareSandbox?: Sandbox;
  /** Absent where solving costs nothing. */
  tariff?: Tariff;
}

/** What it takes to submit jobs and look after them. */
export interface DeskServices extends Pick<Services, 'store' | 'control'>, Policy {}
