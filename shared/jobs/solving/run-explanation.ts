import { explainInfeasibility } from '../../problems/infeasibility.ts';
import { now } from '../../support/time.ts';
import { encode } from '../codec.ts';
import type { PackOutput } from '../pack.ts';
import type { ExplanationAssignment } from '../protocol.ts';
import { instanceOf, type Workspace } from './workspace.ts';

export function runExplanation({ job, deadline }: ExplanationAssignment, { problem }: Workspace): PackOutput {
  const started = now();
  const reasons = explainInfeasibility(instanceOf(job), problem, deadline);
  return { seconds: now() - started, outputs: encode(reasons) };
}
