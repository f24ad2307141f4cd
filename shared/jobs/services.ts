import type { Catalogue } from '../instances/catalogue.ts';
import type { Policy } from './options.ts';
import type { JobRecord } from './record.ts';
import type { Sandbox } from './sandbox.ts';
import type { Store } from './store.ts';
import type { Tariff } from './usage.ts';
import type { Dismissal, Invitation, News, TaskMessage } from './workers/messages.ts';

/** Messages may arrive late, twice or out of order. */
export interface Queue<Message> {
  send(messages: Message[], delaySeconds?: number): Promise<void>;
}

/** A queue whose readers fetch their own messages. What they fetch is gone from it. */
export interface PolledQueue<Message> extends Queue<Message> {
  /** Waits up to `seconds` for the first message. */
  receive(most: number, seconds: number, signal: AbortSignal): Promise<Message[]>;
}

/** The two queues between one orchestrator and its workers. Jobs take turns at it, and may leave messages behind. */
export interface Channel {
  tasks: PolledQueue<TaskMessage | Dismissal>;
  news: PolledQueue<News>;
}

export interface ControlMessage {
  job: string;
}

/** All in seconds. */
export interface Timing {
  /** How long an orchestrator stays. */
  shift: number;
  /** How long it stays at least, when another job is waiting for one. */
  turn: number;
  lease: number;
  /** Between renewals of the lease, and between a worker's reports. */
  heartbeat: number;
  checkpoint: number;
  /** How long a resident worker waits for a pack before it leaves. */
  idle: number;
  /** What a trip through the queue adds to a task. */
  roundTrip: number;
  /** A pack or a worker that is silent for this long is taken for lost. */
  patience: number;
  /** How long a solver may overrun before its thread is killed. */
  grace: number;
}

/** What a worker needs from its platform. */
export interface WorkerServices {
  store: Store;
  sandbox: Sandbox;
  timing: Timing;
  channel(index: number): Channel;
}

/** A platform's workers, which all its jobs share. */
export interface Fleet {
  /** How many may run at once. */
  workers: number;
  orchestrators: number;
  /** A job beyond these has only the trigger, and finds its results in the store. */
  channels: number;
  /** Starts a resident worker, and does not wait for it. */
  invite(invitation: Invitation): Promise<void>;
  /** The fallback: a queue that starts a worker for each message. */
  trigger: Queue<TaskMessage>;
}

/** What it takes to submit jobs and look after them. */
export interface DeskServices extends Policy {
  store: Store;
  catalogue: Catalogue;
  control: Queue<ControlMessage>;
  /** Passes on the answer of a job that has ended. The sweep calls it again until it has succeeded. */
  deliver?(record: JobRecord): Promise<void>;
}

/** What an orchestrator needs from its platform. Its `sandbox` runs the method. */
export interface Services extends WorkerServices, DeskServices {
  fleet: Fleet;
  /** Where the orchestrator works off its own packs when no worker takes them. */
  spareSandbox?: Sandbox;
  /** Absent where solving costs nothing. */
  tariff?: Tariff;
}
