import { workerData } from 'node:worker_threads';
import { withPlugins } from './shared/catalogue/plugins.ts';
import type { ThreadReply, ThreadRequest } from './shared/jobs/protocol.ts';
import type { SimulationReport, SimulationRequest } from './shared/jobs/simulation/simulate.ts';
import { serve } from './shared/jobs/solving/serve.ts';
import { Workspaces } from './shared/jobs/solving/workspace.ts';
import type { ThreadCode } from './shared/jobs/thread-pool.ts';
import { loadHighs } from './shared/model/highs.ts';

// Tinypool puts its own data first.
const { plugins = [], likelyKind }: Partial<ThreadCode> = workerData?.[1] ?? {};
// An idle thread gets ready for its first task. A failure is reported by `serve`, which awaits the same promises.
loadHighs().catch(() => {});
const catalogue = await withPlugins(plugins);
if (likelyKind) catalogue.named(likelyKind).catch(() => {});
const workspaces = new Workspaces(catalogue);

/** The entry of every solver thread. */
export default function solveOnThread(request: ThreadRequest): Promise<ThreadReply> {
  return serve(request, workspaces);
}

/** The entry of a thread that simulates a whole job. */
export async function simulation(request: SimulationRequest): Promise<SimulationReport> {
  return (await import('./shared/jobs/simulation/simulate.ts')).simulateOnThread(catalogue, request);
}
