import { setMaxListeners } from 'node:events';
import { range } from '../../support/arrays.ts';
import { pause, soon } from '../../support/time.ts';
import { insist, passOverOutage } from '../retry.ts';
import type { Queue, Services } from '../services.ts';
import type { Bill } from '../usage.ts';
import { type Address, type Dismissal, isSameShift, type News, type TaskMessage } from './messages.ts';

const newsPerRequest = 10;
/** The reports of one round come at nearly the same moment, so there is a request waiting for every few workers. */
const workersPerListener = 8;
const mostListeners = 32;
const secondsPerRequest = 20;

/** The orchestrator's end of the queues. */
export class Link {
  private readonly outboxes = new Map<Queue<never>, (TaskMessage | Dismissal)[]>();
  private readonly requests = new Set<Promise<unknown>>();
  private readonly closing = new AbortController();
  private listeners = 0;

  constructor(
    private readonly services: Services,
    readonly address: Address,
    private readonly bill: Bill,
    private readonly hear: (news: News) => void,
  ) {
    setMaxListeners(0, this.closing.signal);
  }

  get hasChannel(): boolean {
    return this.address.channel !== undefined;
  }

  send(message: TaskMessage, route: 'residents' | 'trigger'): void {
    const { channel } = this.address;
    const isDirect = route === 'residents' && channel !== undefined;
    this.post(isDirect ? this.services.channel(channel).tasks : this.services.fleet.trigger, message);
  }

  dismiss(count: number): void {
    const { channel } = this.address;
    if (channel === undefined) return;
    for (const _ of range(count))
      this.post(this.services.channel(channel).tasks, { ...this.address, isDismissal: true });
  }

  listenTo(workers: number): void {
    const { channel } = this.address;
    if (channel === undefined) return;
    for (; this.listeners < Math.min(mostListeners, workers / workersPerListener); this.listeners++) {
      this.track(this.listen(channel));
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.requests);
  }

  private async listen(channel: number): Promise<void> {
    const { signal } = this.closing;
    const { news } = this.services.channel(channel);
    while (!signal.aborted) {
      const reports = await news
        .receive(newsPerRequest, secondsPerRequest, signal)
        .catch(() => pause(this.services.timing.heartbeat, signal));
      for (const report of reports ?? []) if (isSameShift(report, this.address)) this.hear(report);
    }
  }

  /** Messages that leave in the same moment go as one batch. What an outage swallows is sent again in time. */
  private post<Message extends TaskMessage | Dismissal>(queue: Queue<Message>, message: Message): void {
    this.bill.meter.messages++;
    if (this.outboxes.get(queue)?.push(message)) return;
    const messages = [message];
    this.outboxes.set(queue, messages);
    const sent = new Promise<void>(soon).then(() => {
      this.outboxes.delete(queue);
      return insist(() => queue.send(messages), this.services.timing).catch(passOverOutage);
    });
    this.track(sent);
  }

  private track(request: Promise<unknown>): void {
    const tracked = request.finally(() => this.requests.delete(tracked));
    this.requests.add(tracked);
  }
}
