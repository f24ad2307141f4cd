import type { Formulation } from '../../methods/problem.ts';
import { ModelBuilder, type Term, terms } from '../../model/builder.ts';
import { groupBy, minBy } from '../../support/arrays.ts';
import { tidy } from '../tolerance.ts';
import type { CuttingPlan } from './schema.ts';
import { type Pattern, planOf, type Shop } from './shop.ts';

/** Cuts a piece between two positions on the roll. Without a piece it is waste. */
interface Arc {
  from: number;
  to: number;
  piece?: number;
}

/** Wider pieces are cut first, which spares most arcs. Undefined if there would be more than `most`. */
export function cuttingArcs({ pieces, stock }: Shop, most: number): Arc[] | undefined {
  const widest = stock.reduce((width, roll) => Math.max(width, roll.width), 0);
  const positions = new Set([0]);
  const arcs: Arc[] = [];
  for (const [piece, { width, demand }] of pieces.entries()) {
    const starts = new Set<number>();
    for (let from of [...positions]) {
      for (let count = 0; count < demand && tidy(from + width) <= widest; count++, from = tidy(from + width)) {
        if (starts.has(from)) continue;
        starts.add(from);
        positions.add(tidy(from + width));
        if (arcs.push({ from, to: tidy(from + width), piece }) > most) return undefined;
      }
    }
  }
  return arcs;
}

/** Valério de Carvalho (1999, 2002): each roll is a path from position 0 to its width. */
export function arcFlowModel(shop: Shop, cuts: Arc[]): Formulation<CuttingPlan> {
  const ends = [0, ...cuts.map(({ to }) => to), ...shop.stock.map(({ width }) => width)];
  const positions = [...new Set(ends)].sort((first, second) => first - second);
  const waste = positions.slice(1).map((to, index): Arc => ({ from: positions[index], to }));
  const builder = new ModelBuilder();
  const arcs = [...cuts, ...waste].map((arc) => ({ ...arc, flow: builder.integer() }));
  const rolls = shop.stock.map(({ width, cost, mostRolls }) => ({
    width,
    flow: builder.integer({ cost, upper: mostRolls }),
  }));
  const [arriving, leaving] = [groupBy(arcs, ({ to }) => to), groupBy(arcs, ({ from }) => from)];
  const flows = (some: { flow: number }[] = [], sign = 1): Term[] =>
    terms(
      some.map(({ flow }) => flow),
      sign,
    );

  for (const position of positions.slice(1)) {
    const ending = rolls.filter(({ width }) => width === position);
    builder.equal([...flows(arriving.get(position)), ...flows(leaving.get(position), -1), ...flows(ending, -1)], 0);
  }
  const byPiece = groupBy(arcs, ({ piece }) => piece);
  for (const [piece, { demand, order }] of shop.pieces.entries())
    builder.atLeast(flows(byPiece.get(piece)), demand, { order });

  /** Follows the flow back from the end of each roll. */
  function decode(values: Float64Array): CuttingPlan {
    const left = values.map(Math.round);
    const patterns: Pattern[] = [];
    rolls.forEach((roll, stock) => {
      while (left[roll.flow] > 0) {
        const path = [roll.flow];
        const counts = shop.pieces.map(() => 0);
        for (let position = roll.width; position > 0; ) {
          const arc = minBy(arriving.get(position) ?? [], ({ flow }) => -left[flow]);
          if (!arc || left[arc.flow] <= 0) return;
          path.push(arc.flow);
          if (arc.piece !== undefined) counts[arc.piece]++;
          position = arc.from;
        }
        const times = path.reduce((least, flow) => Math.min(least, left[flow]), Infinity);
        for (const flow of path) left[flow] -= times;
        patterns.push({ stock, counts, rolls: times });
      }
    });
    return planOf(shop, patterns);
  }

  return { model: builder.build(), decode };
}
