import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { FoundryData } from './schema.ts';

type Shapes = Record<Size, [moulds: number, periods: number]>;
const basicShapes: Shapes = { tiny: [4, 6], small: [8, 18], medium: [100, 36], large: [400, 36] };
/** The paper tries its extensions on its small sets only. */
const extendedShapes: Shapes = { tiny: [4, 6], small: [8, 18], medium: [16, 18], large: [16, 36] };

function draw(shapes: Shapes, size: Size, random: Random): FoundryData {
  const [count, periods] = shapes[size];
  const moulds = range(count).map((mould) => ({
    mould: String(mould + 1),
    demand: periods * random.integer(0, size === 'tiny' ? 1 : 4) + random.below(periods),
    output: 1,
  }));
  const fewest = Math.max(1, Math.ceil(sum(moulds.map(({ demand }) => demand)) / periods));
  // With as many machines as the paper allows at most, no change is needed.
  const most = sum(moulds.map(({ demand }) => Math.ceil(demand / periods))) - 1;
  return { periods, machines: random.integer(fewest, Math.max(fewest, most)), minimumRun: 1, moulds };
}

export const generate = (size: Size, random: Random): FoundryData => draw(basicShapes, size, random);

export const variants = {
  'few-changes': (size: Size, random: Random): FoundryData => ({
    ...draw(extendedShapes, size, random),
    mostChanges: 2,
  }),
  'long-runs': (size: Size, random: Random): FoundryData => ({ ...draw(extendedShapes, size, random), minimumRun: 3 }),
};
