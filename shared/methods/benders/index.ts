// What kinds may use of this folder.

export { solveBatch } from './batch.ts';
export { benders, bendersFrom } from './benders.ts';
export { type Cut, cutsOf, makeCut, noGroup, valueAt, withCuts } from './cuts.ts';
export type { BendersProblem, Datum, Decomposition, Family, MasterRow } from './decomposition.ts';
export { held } from './derived-models.ts';
export { offerFirstStage, recourseCost } from './first-stage.ts';
export type { Logic, LogicCut, LogicProblem, Proposal, Verdict } from './logic.ts';
export { logicBenders } from './logic-benders.ts';
export { solveMasterMip } from './master-mip.ts';
export { binaryLinks, hasIntegers, Member } from './members.ts';
export { integersInMaster, linkingInMaster, partition, untaggedInMaster } from './partition.ts';
export { Recourse } from './recourse.ts';
export type { Clock } from './recourse-lp.ts';
