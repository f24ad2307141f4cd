import { expect, it } from 'vitest';
import { Trials } from '../../shared/methods/portfolio/trials.ts';

it('favours the method with the smallest gap and the one that is closing its own fastest', () => {
  const trials = new Trials({ best: { cost: 100 }, bound: 90, roundTrip: 0 });
  const [ahead, rising, stuck, silent] = [0, 1, 2, 3].map(() => trials.enter());
  const judge = (seconds, bounds) =>
    [ahead, rising, stuck, silent].map((favour, at) => favour({ seconds, bound: bounds[at] }) === 1);
  expect(judge(0.1, [90, 10, 80, -Infinity])).toEqual([true, true, true, true]);
  judge(1, [90.1, 60, 80.1, -Infinity]);
  expect(judge(1, [90.1, 60, 80.1, -Infinity])).toEqual([true, true, false, false]);
  judge(2, [90.2, 61, 99, -Infinity]);
  expect(judge(2, [90.2, 61, 99, -Infinity])).toEqual([false, false, true, false]);
});
