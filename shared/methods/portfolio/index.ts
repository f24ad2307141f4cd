// What kinds may use of this folder.

export { portfolio } from './portfolio.ts';
export { searchThenProof } from './search-then-proof.ts';
