import { describe, expect, it } from 'vitest';
import { boundRounding } from '../../shared/methods/tree/pruning.ts';
import { rootOf, Tree } from '../../shared/methods/tree/tree.ts';

describe('the tree', () => {
  it('counts nodes in progress and pruned ones in its bound, also after a checkpoint', () => {
    const tree = new Tree(rootOf('root', 1));
    tree.branch(tree.next(Infinity), ['first', 'second'], [5, 3]);
    const [first, second] = [tree.next(Infinity), tree.next(Infinity)];
    expect([first.data, second.data, tree.bound]).toEqual(['first', 'second', 3]);
    tree.close(second, Infinity);
    const resumed = new Tree(structuredClone(tree.state()));
    expect([resumed.bound, resumed.openCount]).toEqual([5, 1]);
    expect(resumed.next(4.9)).toBeUndefined();
    expect([resumed.bound, resumed.isFinished]).toEqual([5, true]);
  });

  it('rounds a bound only where the objective moves in steps', () => {
    const round = boundRounding({ cost: [4, -6, 0], integer: [1, 1, 0], offset: 0.5 });
    expect([round(0.6), round(2.5000001), round(-1)]).toEqual([2.5, 2.5, 0.5]);
    expect(boundRounding({ cost: [4, 1], integer: [1, 0], offset: 0 })(0.6)).toBe(0.6);
  });
});
