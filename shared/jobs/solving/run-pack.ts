import { now } from '../../support/time.ts';
import { decode, encode } from '../codec.ts';
import type { PackOutput } from '../pack.ts';
import type { Line, PackAssignment } from '../protocol.ts';
import { Board, SolveContext } from './context.ts';
import type { Workspace } from './workspace.ts';

export function runPack(request: PackAssignment & Line, workspace: Workspace): PackOutput {
  const { task: name, inputs, source, deadline } = request.pack;
  const task = workspace.method.tasks.find((candidate) => candidate.name === name);
  if (!task) throw new Error(`${workspace.method.name} does not list the task ${name}`);
  const context = new SolveContext(new Board(request, workspace), source, deadline);
  const started = now();
  const outputs = decode<never[]>(inputs).map((input) => task.run(input, context));
  return { seconds: now() - started, outputs: encode(outputs) };
}
