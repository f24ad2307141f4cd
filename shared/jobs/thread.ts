import { loadHighs } from '../model/highs.ts';
import type { ThreadReply, ThreadRequest } from './protocol.ts';
import type { SimulationReport, SimulationRequest } from './simulation/simulate.ts';
import { serve } from './solving/serve.ts';
import { Workspaces } from './solving/workspace.ts';

// An idle thread gets ready for its first task. A failure is reported by `serve`, which awaits the same promise.
loadHighs().catch(() => {});

const workspaces = new Workspaces();

/** The entry of every solver thread. */
export default function solveOnThread(request: ThreadRequest): Promise<ThreadReply> {
  return serve(request, workspaces);
}

/** The entry of a thread that simulates a whole job. */
export async function simulation(request: SimulationRequest): Promise<SimulationReport> {
  return (await import('./simulation/simulate.ts')).simulateOnThread(request);
}
