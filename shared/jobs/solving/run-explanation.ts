import { explainInfeasibility } from '../../problems/infeasibility.ts';
import { problemOf } from '../../problems/instance.ts';
import { now } from '../../support/time.ts';
import { encode } from '../codec.ts';
import type { PackOutput } from '../pack.ts';
import type { ExplanationAssignment } from '../protocol.ts';
import { instanceOf } from './workspace.ts';

export function runExplanation({ job, deadline }: ExplanationAssignment): PackOutput {
  const started = now();
  // In the user's own numbers, since it quotes them.
  const instance = instanceOf(job);
  const reasons = explainInfeasibility(instance, problemOf(instance, job.options.settings), deadline);
  return { seconds: now() - started, outputs: encode(reasons) };
}
