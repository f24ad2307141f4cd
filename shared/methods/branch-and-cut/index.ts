// What kinds may use of this folder.

export { branchAndCut } from './branch-and-cut.ts';
