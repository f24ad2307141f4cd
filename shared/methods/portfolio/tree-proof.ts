import { branchAndCut } from '../branch-and-cut/branch-and-cut.ts';
import type { Problem } from '../problem.ts';
import type { Member } from './portfolio.ts';
import { wholeOnTrial } from './whole-on-trial.ts';

/** In place of a `monolithic` member, for kinds that branch-and-cut proves sooner. HiGHS still gets its trial. */
export function treeProof<P extends Problem>(member: Omit<Member<P>, 'method'>): Member<P>[] {
  return [branchAndCut, wholeOnTrial].map((method) => ({ ...member, method }));
}
