import { discardHighs, isHighsDiscarded, loadHighs } from '../../model/highs.ts';
import { startWatch } from '../../model/watchdog.ts';
import { toFailure } from '../../support/errors.ts';
import type { ThreadReply, ThreadRequest } from '../protocol.ts';
import { runMethod } from './method-run.ts';
import { runConfirmation } from './run-confirmation.ts';
import { runExplanation } from './run-explanation.ts';
import { runPack } from './run-pack.ts';
import type { Workspaces } from './workspace.ts';

/** Carries out one assignment on this thread. */
export async function serve(request: ThreadRequest, workspaces: Workspaces): Promise<ThreadReply> {
  try {
    await loadHighs();
    return await workspaces.use(request.job, async (workspace) => {
      const endWatch = startWatch(request);
      try {
        if (request.role === 'tasks') return { output: runPack(request, workspace) };
        if (request.role === 'explanation') return { output: runExplanation(request, workspace) };
        if (request.role === 'confirmation') runConfirmation(request, workspace);
        if (request.role === 'method') await runMethod(request, workspace);
        return {};
      } finally {
        endWatch();
      }
    });
  } catch (error) {
    if (error instanceof Error && error.name === 'RuntimeError') discardHighs();
    return { failure: toFailure(error) };
  } finally {
    if (isHighsDiscarded()) workspaces.drop();
    request.port.close();
  }
}
