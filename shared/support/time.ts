let origin = performance.timeOrigin;

/** Seconds since 1970, so that a deadline means the same on every thread and machine. */
export function now(): number {
  // The fine clock may stand still while Lambda freezes a function, so it is kept in step with the coarse one.
  if (Math.abs(Date.now() - origin - performance.now()) > 250) origin = Date.now() - performance.now();
  return (origin + performance.now()) / 1000;
}

/** Waits, but no longer than until `signal` aborts. */
export function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    // A longer delay overflows the timer, which then fires at once.
    const timer = setTimeout(wake, Math.min(Math.max(0, seconds) * 1000, 2 ** 31 - 1));
    signal?.addEventListener('abort', wake);
  });
}

/** Calls `beat` at intervals until `signal` aborts. Beats never overlap. */
export async function repeat(seconds: number, signal: AbortSignal, beat: () => Promise<void>): Promise<void> {
  for (await pause(seconds, signal); !signal.aborted; await pause(seconds, signal)) await beat();
}
