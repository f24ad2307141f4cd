import { type ModelBuilder, type Term, terms } from '../model/builder.ts';
import { groupBy, minBy } from '../support/arrays.ts';
import { tidy } from './checks.ts';

/** Cuts a piece between two positions on the roll. Without a piece it is waste. */
export interface Arc {
  from: number;
  to: number;
  piece?: number;
}

export interface Widths {
  /** The widest first. One roll gives no more of a piece than its `demand`. */
  pieces: { width: number; demand: number }[];
  stock: { width: number; cost?: number; mostRolls: number }[];
}

/** Wider pieces are cut first, which spares most arcs. Undefined if there would be more than `most`. */
export function cuttingArcs({ pieces, stock }: Widths, most: number): Arc[] | undefined {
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

export interface RollFlow {
  /** By stock, the column of how many rolls are cut. */
  rolls: number[];
  /** By piece, how many are cut. */
  pieces: Term[][];
  patterns(values: Float64Array): { stock: number; counts: number[]; rolls: number }[];
}

/** Valério de Carvalho (1999, 2002): each roll is a path from position 0 to its width. `trimCost` is per width. */
export function addRollFlow(builder: ModelBuilder, { pieces, stock }: Widths, cuts: Arc[], trimCost = 0): RollFlow {
  const ends = [0, ...cuts.map(({ to }) => to), ...stock.map(({ width }) => width)];
  const positions = [...new Set(ends)].sort((first, second) => first - second);
  const waste = positions.slice(1).map((to, index): Arc => ({ from: positions[index], to }));
  const arcs = [...cuts, ...waste].map(({ from, to, piece }) => {
    return {
      from,
      to,
      piece,
      flow: builder.integer({ name: 'arc', cost: piece === undefined ? trimCost * (to - from) : 0 }),
    };
  });
  const rolls = stock.map(({ width, cost, mostRolls }) => ({
    width,
    flow: builder.integer({ name: 'rolls', cost, upper: mostRolls }),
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

  /** Follows the flow back from the end of each roll. */
  const patterns: RollFlow['patterns'] = (values) => {
    const left = new Map([...arcs, ...rolls].map(({ flow }) => [flow, Math.round(values[flow])]));
    const leftOn = (flow: number): number => left.get(flow) ?? 0;
    return rolls.flatMap((roll, stock) => {
      const found: ReturnType<RollFlow['patterns']> = [];
      while (leftOn(roll.flow) > 0) {
        const path = [roll.flow];
        const counts = pieces.map(() => 0);
        for (let position = roll.width; position > 0; ) {
          const arc = minBy(arriving.get(position) ?? [], ({ flow }) => -leftOn(flow));
          if (!arc || leftOn(arc.flow) <= 0) return found;
          path.push(arc.flow);
          if (arc.piece !== undefined) counts[arc.piece]++;
          position = arc.from;
        }
        const times = path.reduce((least, flow) => Math.min(least, leftOn(flow)), Infinity);
        for (const flow of path) left.set(flow, leftOn(flow) - times);
        found.push({ stock, counts, rolls: times });
      }
      return found;
    });
  };

  const byPiece = groupBy(arcs, ({ piece }) => piece);
  return {
    rolls: rolls.map(({ flow }) => flow),
    pieces: pieces.map((_, piece) => flows(byPiece.get(piece))),
    patterns,
  };
}
