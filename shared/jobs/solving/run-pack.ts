import type { Incumbent } from '../../methods/method.ts';
import { now } from '../../support/time.ts';
import { decode, encode } from '../codec.ts';
import type { PackOutput } from '../pack.ts';
import type { Line, PackAssignment, ToThread } from '../protocol.ts';
import { waitingOn } from '../sandbox.ts';
import { LocalStanding, SolveContext } from './context.ts';
import type { Workspace } from './workspace.ts';

/** A task never returns to its event loop, so it fetches the plans that were sent to it as it asks for them. */
class PackContext extends SolveContext {
  override get best(): Incumbent | undefined {
    for (const message of waitingOn<ToThread>(this.localStanding.request.port)) {
      if (message.type === 'standing') this.localStanding.hear(message.standing, message.source);
    }
    return super.best;
  }
}

export function runPack(request: PackAssignment & Line, workspace: Workspace): PackOutput {
  const { task: name, inputs, source, deadline } = request.pack;
  const task = workspace.method.tasks.find((candidate) => candidate.name === name);
  if (!task) throw new Error(`${workspace.method.name} does not list the task ${name}`);
  const context = new PackContext(new LocalStanding(request, workspace), source, deadline);
  const started = now();
  const outputs = decode<never[]>(inputs).map((input) => task.run(input, context));
  return { seconds: now() - started, outputs: encode(outputs) };
}
