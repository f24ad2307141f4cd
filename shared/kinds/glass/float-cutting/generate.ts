import type { Size } from '../../../planning/kind.ts';
import { range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { FloatData } from './schema.ts';

const cycleSeconds = 10;

/** The paper has no instances. Cutting times lie around an offloader's share of the cycle, so coveys fall on both sides of it. */
export function generate(size: Size, random: Random): FloatData {
  const [count, offloaders, mostPlates] = {
    tiny: [3, 2, 9],
    small: [5, 2, 60],
    medium: [20, 3, 400],
    large: [60, 4, 400],
  }[size];
  const jobs = range(count).map((job) => ({
    job: String(job + 1),
    plates: random.integer(Math.ceil(mostPlates / 10), mostPlates),
    cuttingSeconds: Number(((random.uniform(0.2, 1.8) * cycleSeconds) / offloaders).toFixed(1)),
  }));
  return { offloaders, cycleSeconds, jobs, mixedCoveys: [] };
}
