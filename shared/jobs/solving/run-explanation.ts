import { explainInfeasibility } from '../../instances/infeasibility.ts';
import { problemOf } from '../../instances/instance.ts';
import { now } from '../../support/time.ts';
import { encode } from '../codec.ts';
import type { PackOutput } from '../pack.ts';
import type { ExplanationAssignment } from '../protocol.ts';
import type { Workspace } from './workspace.ts';

/** Its output is entries for the result's details. They are in the user's own numbers, since they quote them. */
export function runExplanation(
  { job, plan, deadline }: ExplanationAssignment,
  { kind, instance }: Workspace,
): PackOutput {
  const [started, { settings }] = [now(), job.options];
  const details = plan
    ? kind.sensitivity?.(instance, plan, settings, deadline - started)
    : { infeasibility: explainInfeasibility(kind, instance, problemOf(kind, instance, settings), deadline) };
  return { seconds: now() - started, outputs: encode(details ?? {}) };
}
