import type { Clock } from '../../support/time.ts';

/** A virtual processor. It runs one event at a time, and is busy for as long as that really took. */
export class Core {
  freeAt = -Infinity;
  busySeconds = 0;
}

interface Event {
  at: number;
  order: number;
  /** Absent for what the platform does, which takes nobody's time. */
  core?: Core;
  action?: () => void;
}

/**
 * A discrete-event clock for ordinary async code. An event ends when no promise is left to settle, so all that follows
 * from it is charged to its core. Cores must therefore reach each other only through `schedule`.
 */
export class VirtualClock implements Clock {
  /** A binary heap. */
  private readonly events: Event[] = [];
  private scheduled = 0;
  private running: { core?: Core; at: number; realStart: number; extra: number };

  constructor(start: number) {
    this.running = { at: start, realStart: 0, extra: 0 };
  }

  get core(): Core | undefined {
    return this.running.core;
  }

  now(): number {
    return this.running.at + this.elapsed();
  }

  after(seconds: number, action: () => void): () => void {
    return this.schedule(this.core, seconds, action);
  }

  soon(action: () => void): void {
    this.after(0, action);
  }

  busySeconds(): number {
    return (this.core?.busySeconds ?? 0) + this.elapsed();
  }

  /** Keeps the running core busy for longer. */
  charge(seconds: number): void {
    this.running.extra += seconds;
  }

  /** Returns the function that calls it off. */
  schedule(core: Core | undefined, seconds: number, action: () => void): () => void {
    const event: Event = { at: this.now() + seconds, order: this.scheduled++, core, action };
    if (seconds < Infinity) this.push(event);
    return () => {
      event.action = undefined;
    };
  }

  /** Does `action` on the platform after `there` seconds, and brings its answer to the caller `back` seconds later. */
  request<Value>(there: number, action: () => Value | Promise<Value>, back: number): Promise<Value> {
    const { core } = this;
    return new Promise((resolve, reject) => {
      this.schedule(undefined, there, async () => {
        try {
          const value = await action();
          this.schedule(core, back, () => resolve(value));
        } catch (error) {
          this.schedule(core, back, () => reject(error));
        }
      });
    });
  }

  /** Runs events until `isOver`. */
  async run(isOver: () => boolean): Promise<void> {
    while (!isOver()) {
      const event = this.pop();
      if (!event) throw new Error('the simulation has nothing left to wait for');
      const { core, action } = event;
      if (!action) continue;
      if (core && core.freeAt > event.at) {
        event.at = core.freeAt;
        this.push(event);
        continue;
      }
      this.running = { core, at: event.at, realStart: performance.now(), extra: 0 };
      action();
      await new Promise(setImmediate);
      const seconds = this.elapsed();
      if (core) Object.assign(core, { freeAt: event.at + seconds, busySeconds: core.busySeconds + seconds });
    }
  }

  private elapsed(): number {
    const { core, realStart, extra } = this.running;
    return core ? (performance.now() - realStart) / 1000 + extra : 0;
  }

  private push(event: Event): void {
    const { events } = this;
    let place = events.length;
    for (; place > 0 && isBefore(event, events[(place - 1) >> 1]); place = (place - 1) >> 1) {
      events[place] = events[(place - 1) >> 1];
    }
    events[place] = event;
  }

  private pop(): Event | undefined {
    const { events } = this;
    const [first, last] = [events.at(0), events.pop()];
    if (!last || events.length === 0) return first;
    let place = 0;
    for (let child = 1; child < events.length; child = 2 * place + 1) {
      if (child + 1 < events.length && isBefore(events[child + 1], events[child])) child++;
      if (!isBefore(events[child], last)) break;
      events[place] = events[child];
      place = child;
    }
    events[place] = last;
    return first;
  }
}

function isBefore(one: Event, other: Event): boolean {
  return one.at < other.at || (one.at === other.at && one.order < other.order);
}
