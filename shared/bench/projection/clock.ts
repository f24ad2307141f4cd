/** Simulated time: async code sleeps on it, and it jumps from one alarm to the next. */
export class Clock {
  now = 0;
  /** The next one last. */
  private readonly alarms: { at: number; ring(): void }[] = [];

  sleep(seconds: number): Promise<void> {
    const at = this.now + Math.max(0, seconds);
    return new Promise((ring) => {
      this.alarms.splice(this.alarms.findLastIndex((alarm) => alarm.at > at) + 1, 0, { at, ring });
    });
  }

  /** Lets time pass until `story` has ended. */
  async run(story: Promise<unknown>): Promise<void> {
    let isOver = false;
    const ended = story.finally(() => {
      isOver = true;
    });
    ended.catch(() => {});
    for (await new Promise(setImmediate); !isOver; await new Promise(setImmediate)) {
      const alarm = this.alarms.pop();
      if (!alarm) throw new Error('the replay is stuck');
      this.now = alarm.at;
      alarm.ring();
    }
    await ended;
  }
}

/** Things that serve one user at a time, first come first served. The one that was last in use is preferred. */
export class Pool<Thing> {
  private readonly waiting: ((thing: Thing) => void)[] = [];

  constructor(private readonly idle: Thing[] = []) {}

  get isShort(): boolean {
    return this.waiting.length > 0;
  }

  add(thing: Thing): void {
    const next = this.waiting.shift();
    if (next) next(thing);
    else this.idle.push(thing);
  }

  async use(action: (thing: Thing) => Promise<unknown>): Promise<void> {
    const thing = this.idle.pop() ?? (await new Promise<Thing>((take) => this.waiting.push(take)));
    await action(thing);
    this.add(thing);
  }
}
