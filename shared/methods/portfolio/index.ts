// What kinds may use of this folder.

export { portfolio } from './portfolio.ts';
export { searchThenProof } from './search-then-proof.ts';
export { type Brief, singleTask } from './single-task.ts';
export { treeProof } from './tree-proof.ts';
export { wholeOnTrial } from './whole-on-trial.ts';
