import { monolithic } from '../monolithic.ts';
import type { Problem } from '../problem.ts';
import { search } from '../search/search.ts';
import type { Member } from './portfolio.ts';

/** For problems that a tree may prove: a quick search hands it a start, and a longer one joins if the proof drags on. */
export function searchThenProof<P extends Problem>(
  when: (problem: P) => boolean,
  proof = (member: Omit<Member<P>, 'method'>): Member<P>[] => [{ ...member, method: monolithic }],
): Member<P>[] {
  return [
    { method: search, name: 'quick search', until: 0.01, when },
    ...proof({ from: 0.01, when }),
    { method: search, name: 'late search', from: 0.1, when },
  ];
}
