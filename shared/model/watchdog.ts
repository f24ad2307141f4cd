import { now } from '../support/time.ts';

// HiGHS can loop for ever and ignore its time limit, most often in presolve. Only another thread can end that, so
// each call leaves word in shared memory of when it must be back.

/** How long HiGHS may go without calling back, as a first attempt. Healthy solves stay many times below this. */
const silence = { seconds: 5, perEntry: 2e-3 };
/** By attempt. A false alarm must not be repeated. */
const patience = [1, 8, Infinity];
/** HiGHS overruns its time limit a little as a matter of course: by up to this share of the silence. */
const overrunShare = 0.4;

export interface Watch {
  /** One shared number: when the call that is under way must have returned, or 0 between calls. */
  dueBack: Float64Array;
  /** From 0. A later attempt at the same work takes another route through HiGHS. */
  attempt: number;
}

/** The latest is in force. Assignments that share a thread may end in any order. */
const watches: Watch[] = [{ dueBack: new Float64Array(1), attempt: 0 }];

/** Returns the function that ends it. */
export function startWatch(watch: Watch): () => void {
  watches.push(watch);
  return () => void watches.splice(watches.lastIndexOf(watch), 1);
}

export function currentAttempt(): number {
  return watches[watches.length - 1].attempt;
}

/** Makes one call into HiGHS, on a model of `size` entries and columns. `call` passes on every sign of life. */
export function watched<Value>(size: number, seconds: number, call: (isAlive: () => void) => Value): Value {
  const { dueBack, attempt } = watches[watches.length - 1];
  const allowed = (silence.seconds + silence.perEntry * size) * (patience[attempt] ?? Infinity);
  const latest = now() + seconds + overrunShare * allowed;
  const isAlive = (): void => {
    dueBack[0] = Math.min(latest, now() + allowed);
  };
  isAlive();
  try {
    return call(isAlive);
  } finally {
    dueBack[0] = 0;
  }
}
