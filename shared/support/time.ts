/** Where a thread gets its time from. */
export interface Clock {
  now(): number;
  /** Returns the function that calls it off. */
  after(seconds: number, action: () => void): () => void;
  /** Once the messages that are already here have been handled. */
  soon(action: () => void): void;
  /** How long this thread has computed, as opposed to waited. */
  busySeconds(): number;
}

let origin = performance.timeOrigin;

const wallClock: Clock = {
  now() {
    // The fine clock may stand still while Lambda freezes a function, so it is kept in step with the coarse one.
    if (Math.abs(Date.now() - origin - performance.now()) > 250) origin = Date.now() - performance.now();
    return (origin + performance.now()) / 1000;
  },
  after(seconds, action) {
    // A longer delay overflows the timer, which then fires at once.
    const timer = setTimeout(action, Math.min(seconds * 1000, 2 ** 31 - 1));
    return () => clearTimeout(timer);
  },
  soon: (action) => void setImmediate(action),
  busySeconds: () => performance.eventLoopUtilization().active / 1000,
};

let clock = wallClock;

/** Puts the whole thread on another clock until `work` ends. */
export async function onClock<Value>(other: Clock, work: () => Promise<Value>): Promise<Value> {
  clock = other;
  try {
    return await work();
  } finally {
    clock = wallClock;
  }
}

export function currentClock(): Clock {
  return clock;
}

/** Seconds since 1970, so that a deadline means the same on every thread and machine. */
export function now(): number {
  return clock.now();
}

export function soon(action: () => void): void {
  clock.soon(action);
}

export function busySeconds(): number {
  return clock.busySeconds();
}

/** Waits, but no longer than until `signal` aborts. */
export function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const wake = (): void => {
      callOff();
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const callOff = clock.after(Math.max(0, seconds), wake);
    signal?.addEventListener('abort', wake);
  });
}

/** Calls `beat` at intervals until `signal` aborts. Beats never overlap. */
export async function repeat(seconds: number, signal: AbortSignal, beat: () => Promise<void>): Promise<void> {
  for (await pause(seconds, signal); !signal.aborted; await pause(seconds, signal)) await beat();
}
