import { ModelBuilder, type Term } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { Floor, lengthOf, type Piece, remaindersOf } from './floor.ts';
import type { Foundry, Layout } from './foundry.ts';

/** Adds a remainder to a group whose last machine is filled up to `from`, or begins a group. */
interface Arc {
  from: number;
  length: number;
  column: number;
}

/**
 * Moulds that share machines form a group. A connected group of k moulds takes k − 1 changeovers at least, and laid
 * end to end it takes no more. So the task is to form as many groups as the spare machine-periods allow, and only
 * the needs modulo the horizon matter. A group is a path over those residues. With either extension this is a relaxation.
 */
export function groupModel(foundry: Foundry): { model: Model; groupsOf(values: Float64Array): Piece[][] } {
  const { periods, machines, needs } = foundry;
  const builder = new ModelBuilder();
  const byLength = groupBy(remaindersOf(foundry), ({ length }) => length);
  const arcs: Arc[] = [];
  const balance = range(periods).map((): Term[] => []);
  for (const [length, { length: count }] of byLength) {
    const own = range(periods).map((from) => ({
      from,
      length,
      column: builder.integer({ cost: from === 0 ? 0 : 2, upper: count }),
    }));
    for (const { from, column } of own) {
      balance[from].push([-1, column]);
      balance[(from + length) % periods].push([1, column]);
    }
    builder.equal(
      own.map(({ column }): Term => [1, column]),
      count,
    );
    arcs.push(...own);
  }
  const waste = range(periods)
    .slice(1)
    .map((residue): Term => {
      const ending = builder.integer();
      builder.equal([...balance[residue], [-1, ending]], 0);
      return [periods - residue, ending];
    });
  builder.atMost(waste, machines * periods - sum(needs));

  function groupsOf(values: Float64Array): Piece[][] {
    const unused = arcs.flatMap((arc) => range(Math.round(values[arc.column])).map(() => arc));
    const leaving = groupBy(unused, ({ from }) => from);
    const pieces = groupBy(remaindersOf(foundry), ({ length }) => length);
    // Paths begin at 0. What they leave over are cycles, whose lengths fill whole machines.
    return range(periods).flatMap((start) => {
      const groups: Piece[][] = [];
      while (leaving.get(start)?.length) {
        const group: Piece[] = [];
        for (let arc = leaving.get(start)?.pop(); arc; ) {
          group.push(...(pieces.get(arc.length)?.splice(-1) ?? []));
          const residue: number = (arc.from + arc.length) % periods;
          arc = residue === start ? undefined : leaving.get(residue)?.pop();
        }
        groups.push(group);
      }
      return groups;
    });
  }
  return { model: builder.build(), groupsOf };
}

const triesPerGroup = 30;

/** Lays the groups out in random orders until they keep the extensions' rules. Without those the first try does. */
export function layOut(foundry: Foundry, groups: Piece[][], random: Random): Layout | undefined {
  const floor = new Floor(foundry);
  const isPlaced = (group: Piece[]): boolean =>
    range(triesPerGroup).some(() => floor.place(drawArrangement(foundry, group, random)));
  return random.shuffled(groups).every(isPlaced) ? floor.layout : undefined;
}

function drawArrangement({ periods, minimumRun }: Foundry, group: Piece[], random: Random): Piece[] {
  const pieces = random.shuffled(group).map(({ mould, length }) => ({ mould, length: Math.max(length, minimumRun) }));
  const waste = Math.ceil(lengthOf(group) / periods) * periods - lengthOf(pieces);
  for (let given = 0; given < waste; given++) random.pick(pieces).length++;
  return pieces;
}
