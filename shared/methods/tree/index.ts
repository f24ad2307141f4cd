// What kinds may use of this folder.

export { farmOut, type Remainder, type Slice, searchSlice } from './farm.ts';
export { cutoffFor, isFractional } from './pruning.ts';
export { Pseudocosts, productScore } from './pseudocosts.ts';
export { rootOf, Tree, type TreeNode, type TreeState } from './tree.ts';
