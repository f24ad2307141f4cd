import { vi } from 'vitest';

/** Starts "lotfan serve" on a free port. `stop` gives its exit code and output. */
export async function serveWith(lotfan, ...words) {
  const running = lotfan('serve', '--port', 0, ...words);
  const url = await vi.waitUntil(() => /http:\S+/.exec(running.output.stdout)?.[0], { timeout: 50_000 });
  return {
    url,
    stop() {
      running.child.kill('SIGTERM');
      return running;
    },
  };
}
