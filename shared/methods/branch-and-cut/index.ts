// What kinds may use of this folder.

export { branchAndCut, fitsBranchAndCut } from './branch-and-cut.ts';
