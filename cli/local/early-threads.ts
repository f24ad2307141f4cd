import { ThreadPool } from '../../shared/jobs/thread-pool.ts';

// This file imports next to nothing, so that threads can load while the command itself still does.

export const threadEntry = new URL('./thread.js', import.meta.url);
const waiting: ThreadPool[] = [];

/** For a plain local solve: the orchestrator's thread and the first worker's. A wrong guess costs only their start. */
export function startThreadsEarly(words: string[]): void {
  if (words[0] !== 'solve' || words.some((word) => /^(-h|--(api|plugin|simulate|help))/.test(word))) return;
  const likelyKind = words.some((word) => /\.(mps|lp)(\.\w+)?$/i.test(word)) ? 'mip' : undefined;
  for (let count = 0; count < 2; count++)
    waiting.push(new ThreadPool({ entry: threadEntry, plugins: [], likelyKind }, 1));
}

export function takeEarlyThread(): ThreadPool | undefined {
  return waiting.shift();
}

export async function closeEarlyThreads(): Promise<void> {
  await Promise.all(waiting.splice(0).map((pool) => pool.close()));
}
