import { ThreadPool } from '../../shared/jobs/thread-pool.ts';

// This file imports next to nothing, so that a thread can load while the command itself still does.

export const threadEntry = new URL('./thread.js', import.meta.url);
let waiting: ThreadPool | undefined;

/** For a plain local solve, the orchestrator's thread. A wrong guess costs only its start. */
export function startThreadEarly(words: string[]): void {
  if (words[0] !== 'solve' || words.some((word) => /^(-h|--(api|plugin|simulate|help))/.test(word))) return;
  const likelyKind = words.some((word) => /\.(mps|lp)(\.\w+)?$/i.test(word)) ? 'mip' : undefined;
  waiting = new ThreadPool({ entry: threadEntry, plugins: [], likelyKind }, 1);
}

export function takeEarlyThread(): ThreadPool | undefined {
  const thread = waiting;
  waiting = undefined;
  return thread;
}
