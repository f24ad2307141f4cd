import { expect, onTestFinished, test, vi } from 'vitest';
import { now } from '../../shared/support/time.ts';

test('the clock catches up after a freeze', () => {
  const thawed = Date.now() + 600_000;
  onTestFinished(() => vi.restoreAllMocks());
  vi.spyOn(Date, 'now').mockReturnValue(thawed);
  expect(Math.abs(now() - thawed / 1000)).toBeLessThan(5);
});
